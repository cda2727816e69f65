locals {
  # The first required field identifies an entry. All the fields in "text" must be strings.
  sections = {
    roles = {
      required = ["key", "name"]
      text     = ["key", "name", "description"]
      maps     = ["permissions"]
    }
    groups = {
      required = ["key", "name"]
      text     = ["key", "name", "role", "existing_role"]
      maps     = ["restrictions"]
    }
    people = {
      required = ["username", "group"]
      text     = ["username", "group"]
      maps     = []
    }
  }

  # Every entry of every section, with a label for messages and without its empty fields.
  entries = flatten([
    for section, list in { roles = local.roles, groups = local.groups, people = local.people } : [
      for index, entry in list : {
        section = section
        rules   = local.sections[section]
        label   = "${section} entry ${index + 1}${try(" (${entry[local.sections[section].required[0]]})", "")}"
        names   = try(keys(entry), [])
        fields  = try({ for name in keys(entry) : name => entry[name] if entry[name] != null }, {})
      }
    ]
  ])

  section_mistakes = concat(
    [
      for name in try(keys(local.document), []) :
      "The file has the unknown section \"${name}\". Use fallback_group, roles, groups and people."
      if !contains(concat(keys(local.sections), ["fallback_group"]), name)
    ],
    [
      for name in keys(local.sections) :
      "The section \"${name}\" must be a list, with a dash before each entry."
      if try(local.document[name], null) != null && !can(concat(local.document[name]))
    ],
    try(trimspace(local.document.fallback_group), "") != "" ? [] : [
      "The file needs a fallback_group: the name of the existing user group that leavers go to."
    ],
  )

  # A misspelt field must not pass. Without its "restrictions", a group would see all data.
  field_mistakes = flatten([
    for entry in local.entries : [
      [
        for name in entry.names :
        "${entry.label} has the unknown field \"${name}\". Use ${join(", ", concat(entry.rules.text, entry.rules.maps))}."
        if !contains(concat(entry.rules.text, entry.rules.maps), name)
      ],
      [
        for name in entry.rules.required :
        "${entry.label} needs a ${name}."
        if !can(entry.fields[name])
      ],
      [
        # YAML reads 007 as the number 7, and no as false.
        for name, value in entry.fields :
        "${entry.label}: the ${name} is not text. Put it in quotes."
        if contains(entry.rules.text, name) && !try(tostring(value) == value, false)
      ],
      [
        for name, value in entry.fields :
        "${entry.label}: the ${name} must be a map, with one \"name: value\" on each line."
        if contains(entry.rules.maps, name) && !can(keys(value))
      ],
      [
        for permission in try(keys(entry.fields.permissions), []) :
        "${entry.label}: ${permission} needs a list of operations, such as [read, update], or [] if it has none."
        if !can(concat(entry.fields.permissions[permission]))
      ],
    ]
  ])

  # Every required field but a person's group must be unique in its section.
  unique_values = flatten([
    for entry in local.entries : [
      for name in entry.rules.required : {
        text  = "The ${name} \"${lower(entry.fields[name])}\" is in ${entry.section}"
        label = entry.label
      }
      if name != "group" && can(lower(entry.fields[name]))
    ]
  ])

  duplicate_mistakes = [
    for text, labels in { for value in local.unique_values : value.text => value.label... } :
    "${text} more than once: ${join(" and ", labels)}. Keep one."
    if length(labels) > 1
  ]

  role_keys  = [for role in local.roles : try(role.key, null)]
  group_keys = [for group in local.groups : try(group.key, null)]

  reference_mistakes = concat(
    [
      for entry in local.entries :
      "${entry.label} needs either a role or an existing_role."
      if entry.section == "groups" && can(entry.fields.role) == can(entry.fields.existing_role)
    ],
    [
      for entry in local.entries :
      "${entry.label} has the role ${jsonencode(entry.fields.role)}, which is not a key in roles. For a role that is only on the server, use existing_role."
      if entry.section == "groups" && !try(contains(local.role_keys, entry.fields.role), true)
    ],
    [
      for entry in local.entries :
      "${entry.label} has the group ${jsonencode(entry.fields.group)}, which is not a key in groups."
      if entry.section == "people" && !try(contains(local.group_keys, entry.fields.group), true)
    ],
    [
      for entry in local.entries :
      "${entry.label} is the fallback_group. That group must outlive this file, so manage it elsewhere."
      if entry.section == "groups" && try(lower(entry.fields.name) == lower(local.document.fallback_group), false)
    ],
  )

  mistakes = concat(local.section_mistakes, local.field_mistakes, local.duplicate_mistakes, local.reference_mistakes)
}
