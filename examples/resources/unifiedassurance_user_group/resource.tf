resource "unifiedassurance_role" "night_shift" {
  name        = "Night Shift"
  permissions = { "AAA/Preferences" = { read = true, update = true } }
}

resource "unifiedassurance_user_group" "night_shift" {
  name       = "Night shift"
  role_id    = unifiedassurance_role.night_shift.id
  properties = { RestrictiveDeviceGroupID = 4 }
}
