variable "allowed_groups" {
  type    = set(string)
  default = ["Administrators"]
}

module "role_editors" {
  source   = "../../modules/access-review"
  for_each = toset(["create", "update", "delete"])

  permission = "AAA/Roles"
  operation  = each.key
}

locals {
  # The check compares groups rather than users, because a group that looks empty may still have
  # users who sign in through an identity provider.
  outsiders = setsubtract(flatten(values(module.role_editors)[*].groups), var.allowed_groups)
}

check "who_can_change_roles" {
  assert {
    condition     = length(local.outsiders) == 0
    error_message = "Members of these user groups can change roles: ${join(", ", local.outsiders)}."
  }
}
