locals {
  everyone = {
    "AAA/Preferences"      = { read = true, update = true }
    "navigation/Bookmarks" = { create = true, read = true, update = true, delete = true }
  }

  bundles = {
    watch = {
      "device/Devices" = { read = true }
      "device/Zones"   = { read = true }
      "vision/Viewer"  = { read = true }
    }
    edit_devices = {
      "device/Devices" = { read = true, update = true }
    }
    provision = {
      "device/Devices" = { create = true, read = true, delete = true }
      "device/Zones"   = { create = true, read = true, update = true }
    }
  }
}

resource "unifiedassurance_role" "team" {
  for_each = var.teams

  name        = each.key
  description = each.value.description

  permissions = provider::unifiedassurance::merge_permissions(
    local.everyone,
    each.value.extra,
    [for bundle in each.value.bundles : local.bundles[bundle]]...
  )
}
