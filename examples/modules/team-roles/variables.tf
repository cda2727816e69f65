variable "teams" {
  description = "The roles, by name. Each has a description, the bundles that it is built from, and any extra permissions."

  type = map(object({
    description = string
    bundles     = list(string)
    extra       = optional(map(map(bool)), {})
  }))

  default = {
    "Auditors" = {
      description = "Sees how access is set up"
      bundles     = ["audit"]
    }
    "Security" = {
      description = "Also changes the ways to sign in"
      bundles     = ["audit"]
      extra       = { "AAA/AuthTypes" = { update = true } }
    }
    "Help Desk" = {
      description = "Looks after preferences"
      bundles     = ["edit_preferences", "manage_preferences"]
    }
  }

  validation {
    condition     = alltrue([for name in keys(var.teams) : provider::unifiedassurance::is_valid_role_name(name)])
    error_message = "A role name cannot be blank, an integer, or have whitespace around it."
  }
}
