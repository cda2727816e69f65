data "unifiedassurance_roles" "touch_devices" {
  permission = "device/Devices"
}

output "may_delete_devices" {
  value = [
    for role in data.unifiedassurance_roles.touch_devices.roles : role.name
    if role.permissions["device/Devices"].delete
  ]
}
