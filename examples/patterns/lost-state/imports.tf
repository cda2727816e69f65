locals {
  paths = setunion(["access.yaml"], fileset(path.module, "teams/**/*.{yaml,yml}"))
  team  = provider::unifiedassurance::decode_team_files({ for path in local.paths : path => file(path) })
}

import {
  for_each = local.team.roles
  to       = module.access.unifiedassurance_role.this[each.key]
  id       = each.value.name
}

import {
  for_each = { for key, group in local.team.groups : key => group if group.existing_group == null }
  to       = module.access.unifiedassurance_user_group.this[each.key]
  id       = each.value.name
}
