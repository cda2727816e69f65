resource "unifiedassurance_role" "night_shift" {
  name        = "Night Shift"
  permissions = { "AAA/Preferences" = { read = true, update = true } }
}

resource "unifiedassurance_user_group" "night_shift" {
  name      = "Night shift"
  role_name = unifiedassurance_role.night_shift.name

  # Members see only the devices in device group 4.
  properties = { RestrictiveDeviceGroupID = 4 }
}
