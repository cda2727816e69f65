data "unifiedassurance_role" "operator" {
  name = "Operator"
}

# Each apply gives this role the permissions that Operator has at that time.
resource "unifiedassurance_role" "night_shift" {
  name        = "Night Shift"
  permissions = data.unifiedassurance_role.operator.permissions
}

output "operator_groups" {
  value = data.unifiedassurance_role.operator.user_groups
}
