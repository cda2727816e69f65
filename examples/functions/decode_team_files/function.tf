locals {
  team = provider::unifiedassurance::decode_team_files({
    "access.yaml" = "fallback_group: Leavers"

    "teams/security.yaml" = <<-YAML
      groups:
        - { key: admins, existing_group: Administrators }
      people:
        - { username: ana, group: admins, until: 2027-01-31 }
    YAML
  })
}

# The result is { ana = { group = "admins", until = "2027-01-31" } }.
output "temporary_people" {
  value = local.team.temporary_people
}
