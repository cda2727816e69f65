resource "unifiedassurance_user_group" "night" {
  name       = "Night"
  role_id    = "4"
  properties = { RestrictiveDeviceGroupID = 4 }
}

resource "unifiedassurance_user_group_member" "operator" {
  username               = "OPERATOR"
  user_group_id          = unifiedassurance_user_group.night.id
  fallback_user_group_id = "3"
}

resource "unifiedassurance_role_permission" "zones" {
  role_id    = "2"
  permission = "device/Zones"
  read       = true
}
