resource "unifiedassurance_user_group" "night" {
  name    = "Night"
  role_id = "4"
}

resource "unifiedassurance_role_permission" "zones" {
  role_id    = "2"
  permission = "device/Zones"
  read       = true
}
