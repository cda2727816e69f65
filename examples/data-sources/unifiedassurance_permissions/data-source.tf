data "unifiedassurance_permissions" "device" {
  package = "device"
}

# Everything that the package offers.
resource "unifiedassurance_role" "device_admin" {
  name        = "Device Administrator"
  permissions = { for key, p in data.unifiedassurance_permissions.device.permissions : key => p.available }
}
