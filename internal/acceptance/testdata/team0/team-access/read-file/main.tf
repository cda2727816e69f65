# This module reads the YAML file, and fails with a list of its mistakes if it has any.

variable "path" {
  description = "The path of the YAML file."
  type        = string
}

locals {
  document = yamldecode(file(var.path))

  # The sections are lists rather than maps, because yamldecode silently drops a repeated map key.
  # concat accepts only a list. checks.tf reports a section that is anything else.
  roles  = try(concat(local.document.roles), [])
  groups = try(concat(local.document.groups), [])
  people = try(concat(local.document.people), [])
}

output "access" {
  description = "The file's contents, as maps with stable keys."

  precondition {
    condition     = length(local.mistakes) == 0
    error_message = "Correct ${var.path}:\n- ${join("\n- ", local.mistakes)}"
  }

  value = {
    fallback_group = local.document.fallback_group

    roles = {
      for role in local.roles : role.key => {
        name        = role.name
        description = try(role.description, null)
        permissions = {
          for permission, operations in try(merge(role.permissions, {}), {}) :
          permission => { for operation in toset(operations) : operation => true }
        }
      }
    }

    groups = {
      for group in local.groups : group.key => {
        name          = group.name
        role          = try(group.role, null)
        existing_role = try(group.existing_role, null)
        restrictions  = try(merge(group.restrictions, {}), {})
      }
    }

    # The key is in lower case, so that correcting the case of a username moves nobody.
    people = { for person in local.people : lower(person.username) => person }
  }
}
