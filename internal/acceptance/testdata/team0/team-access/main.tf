# If the file has a mistake, this module fails and Terraform plans none of the resources below.
module "file" {
  source = "./read-file"
  path   = var.file
}

resource "unifiedassurance_role" "this" {
  for_each = module.file.access.roles

  name        = each.value.name
  description = each.value.description
  permissions = each.value.permissions

  # When you retire a role, Terraform gives its groups their new role before it destroys the old one.
  lifecycle {
    create_before_destroy = true
  }
}

resource "unifiedassurance_user_group" "this" {
  for_each = module.file.access.groups

  name       = each.value.name
  properties = each.value.restrictions

  # Taking the name from the resource makes Terraform create or rename the role first.
  role_name = each.value.role == null ? each.value.existing_role : unifiedassurance_role.this[each.value.role].name

  # When you merge two groups, Terraform moves the people before it destroys the empty group.
  lifecycle {
    create_before_destroy = true
  }
}

resource "unifiedassurance_user_group_member" "this" {
  for_each = module.file.access.people

  username                 = each.value.username
  user_group_name          = unifiedassurance_user_group.this[each.value.group].name
  fallback_user_group_name = module.file.access.fallback_group
}
