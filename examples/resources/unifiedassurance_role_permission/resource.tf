# Let everyone with the built-in Operator role edit preferences. The role's other permissions stay as they are.
resource "unifiedassurance_role_permission" "preferences" {
  role_name  = "Operator"
  permission = "AAA/Preferences"
  read       = true
  update     = true
}
