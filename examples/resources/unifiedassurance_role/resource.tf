resource "unifiedassurance_role" "noc" {
  name        = "NOC Operator"
  description = "Watches events and edits devices"

  permissions = {
    "device/Devices" = { read = true, update = true }
    "device/Zones"   = { read = true }
  }
}
