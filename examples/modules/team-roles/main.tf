# These bundles use permissions whose operations Oracle documents. To see which other permissions
# your server has, read the unifiedassurance_permissions data source.
locals {
  everyone = {
    "AAA/Preferences" = { read = true }
  }

  bundles = {
    audit = {
      "AAA/AuthTypes"   = { read = true }
      "AAA/Permissions" = { read = true }
    }
    edit_preferences = {
      "AAA/Preferences" = { update = true }
    }
    manage_preferences = {
      "AAA/Preferences" = { create = true, delete = true }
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
