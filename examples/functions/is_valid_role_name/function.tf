variable "role_name" {
  type    = string
  default = "Region 44"

  validation {
    condition     = provider::unifiedassurance::is_valid_role_name(var.role_name)
    error_message = "A role name cannot be blank, an integer, or have whitespace around it."
  }
}

resource "unifiedassurance_role" "regional" {
  name        = var.role_name
  permissions = {}
}
