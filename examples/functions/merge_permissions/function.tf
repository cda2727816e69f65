locals {
  watch = { "device/Devices" = { read = true }, "device/Zones" = { read = true } }
  edit  = { "device/Devices" = { update = true } }
}

# Gets read and update on device/Devices, and read on device/Zones.
resource "unifiedassurance_role" "editor" {
  name        = "Device Editor"
  permissions = provider::unifiedassurance::merge_permissions(local.watch, local.edit)
}
