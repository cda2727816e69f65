locals {
  team = provider::unifiedassurance::decode_team(<<-YAML
    fallback_group: Operators
    groups:
      - { key: admins, existing_group: Administrators }
    people:
      - { username: 007, group: admins }
  YAML
  )
}

# The result is { "007" = "admins" }.
output "people" {
  value = local.team.people
}
