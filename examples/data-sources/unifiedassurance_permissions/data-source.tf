data "unifiedassurance_permissions" "device" {
  package = "device"
}

# This role gets every operation of every permission in the package.
resource "unifiedassurance_role" "device_admin" {
  name        = "Device Administrator"
  permissions = { for key, p in data.unifiedassurance_permissions.device.permissions : key => p.available }
}
