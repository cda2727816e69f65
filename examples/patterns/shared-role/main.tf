# This resource manages only the role's name and description. Other resources manage its permissions.
resource "unifiedassurance_role" "shared" {
  name        = "Shared"
  permissions = {}

  lifecycle {
    ignore_changes = [permissions]
  }
}

resource "unifiedassurance_role_permission" "preferences" {
  role_name  = unifiedassurance_role.shared.name
  permission = "AAA/Preferences"
  read       = true
  update     = true
}
