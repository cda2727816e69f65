variable "teams" {
  description = "By role name: what the role is for, the bundles that it is built from, and any grants of its own."

  type = map(object({
    description = string
    bundles     = list(string)
    extra       = optional(map(map(bool)), {})
  }))

  default = {
    "NOC Tier 1" = {
      description = "Watches the network"
      bundles     = ["watch"]
    }
    "NOC Tier 2" = {
      description = "Watches the network and corrects devices"
      bundles     = ["watch", "edit_devices"]
      extra       = { "vision/Tool" = { read = true, execute = true } }
    }
    "Provisioning" = {
      description = "Adds and retires devices"
      bundles     = ["edit_devices", "provision"]
    }
  }

  validation {
    condition     = alltrue([for name in keys(var.teams) : provider::unifiedassurance::is_valid_role_name(name)])
    error_message = "A role name cannot be blank, an integer, or have whitespace around it."
  }
}
