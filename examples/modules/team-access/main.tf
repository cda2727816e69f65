locals {
  paths = var.file == null ? var.files : [var.file]

  # An error prints every string that its expression refers to. Inside a map, the files are not printed.
  texts = local.paths == null ? { content = var.content } : { for path in toset(local.paths) : path => file(path) }

  # If a file has a mistake, this fails and Terraform plans none of the resources below.
  team = provider::unifiedassurance::decode_team_files(local.texts)

  roles  = local.team.roles
  groups = local.team.groups

  # Each instance of a resource evaluates its for_each again. That is cheapest for a flat map of strings,
  # so the resources take only their names from for_each, and look up the rest.
  role_names          = tomap({ for key, role in local.roles : key => role.name })
  managed_group_names = tomap({ for key, group in local.groups : key => group.name if group.existing_group == null })
  group_names         = tomap({ for key, group in local.groups : key => coalesce(group.existing_group, group.name) })

  # A line with until wins in every plan that is made up to the end of its day, in UTC. The time is that of
  # the plan, so a saved plan applies as it was reviewed. It can be unknown, so no for_each may depend on this.
  people = merge(local.team.people, {
    for username, line in local.team.temporary_people : username => line.group
    if timecmp(plantimestamp(), "${line.until}T23:59:59Z") <= 0
  })
}

resource "unifiedassurance_role" "this" {
  for_each = local.role_names

  name        = each.value
  description = local.roles[each.key].description
  permissions = local.roles[each.key].permissions

  # When you retire a role, Terraform gives its groups their new role before it destroys the old one.
  lifecycle {
    create_before_destroy = true
  }
}

resource "unifiedassurance_user_group" "this" {
  for_each = local.managed_group_names

  name       = each.value
  role_name  = local.groups[each.key].role == null ? local.groups[each.key].existing_role : local.role_names[local.groups[each.key].role]
  properties = local.groups[each.key].restrictions

  # A role must be created or renamed first. A reference would say so too, but makes each group read every role.
  depends_on = [unifiedassurance_role.this]

  # When you merge two groups, Terraform moves the people before it destroys the empty group.
  lifecycle {
    create_before_destroy = true
  }
}

resource "unifiedassurance_memberships" "this" {
  members                    = { for username, key in local.people : username => local.group_names[key] }
  exclusive_user_group_names = [for key, group in local.groups : local.group_names[key] if group.exclusive]
  fallback_user_group_name   = local.team.fallback_group
  skip_missing_users         = local.team.skip_missing_users

  depends_on = [unifiedassurance_user_group.this]
}

# State from an older copy of this module has one resource for each person.
# Terraform forgets those, and moves nobody.
removed {
  from = unifiedassurance_user_group_member.this

  lifecycle {
    destroy = false
  }
}
