locals {
  # An error prints every string that its expression refers to. Inside a list, the whole file is not printed.
  source = [var.file == null ? var.content : file(var.file)]

  # If the file has a mistake, this fails and Terraform plans none of the resources below.
  team = provider::unifiedassurance::decode_team(one(local.source))

  # Each instance of a resource evaluates its for_each again, which is slow if that reads all the people too.
  roles          = local.team.roles
  managed_groups = { for key, group in local.team.groups : key => group if group.existing_group == null }

  existing_group_names = { for key, group in local.team.groups : key => group.existing_group }
}

resource "unifiedassurance_role" "this" {
  for_each = local.roles

  name        = each.value.name
  description = each.value.description
  permissions = each.value.permissions

  # When you retire a role, Terraform gives its groups their new role before it destroys the old one.
  lifecycle {
    create_before_destroy = true
  }
}

resource "unifiedassurance_user_group" "this" {
  for_each = local.managed_groups

  name       = each.value.name
  properties = each.value.restrictions

  # Taking the name from the resource makes Terraform create or rename the role first.
  role_name = each.value.role == null ? each.value.existing_role : unifiedassurance_role.this[each.value.role].name

  # When you merge two groups, Terraform moves the people before it destroys the empty group.
  lifecycle {
    create_before_destroy = true
  }
}

resource "unifiedassurance_memberships" "this" {
  members = {
    for username, key in local.team.people :
    username => local.existing_group_names[key] != null ? local.existing_group_names[key] : unifiedassurance_user_group.this[key].name
  }

  exclusive_user_group_names = [
    for key, group in local.team.groups :
    group.existing_group != null ? group.existing_group : unifiedassurance_user_group.this[key].name
    if group.exclusive
  ]

  fallback_user_group_name = local.team.fallback_group
  skip_missing_users       = local.team.skip_missing_users
}

# State from an older copy of this module has one resource for each person.
# Terraform forgets those, and moves nobody.
removed {
  from = unifiedassurance_user_group_member.this

  lifecycle {
    destroy = false
  }
}
