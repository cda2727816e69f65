data "unifiedassurance_role" "operator" {
  name = "Operator"
}

resource "unifiedassurance_role_permission" "preferences" {
  role_id    = data.unifiedassurance_role.operator.id
  permission = "AAA/Preferences"
  read       = true
  update     = true
}
