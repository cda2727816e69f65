data "unifiedassurance_role" "operator" {
  name = "Operator"
}

# A role that follows the stock one.
resource "unifiedassurance_role" "night_shift" {
  name        = "Night Shift"
  permissions = data.unifiedassurance_role.operator.permissions
}

output "operator_groups" {
  value = data.unifiedassurance_role.operator.user_groups
}
