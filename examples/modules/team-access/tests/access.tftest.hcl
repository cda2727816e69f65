mock_provider "unifiedassurance" {}

run "resources_follow_the_file" {
  command = plan

  variables {
    files = ["access.yaml"]
  }

  assert {
    condition     = toset(keys(unifiedassurance_role.this["noc"].permissions["device/Devices"])) == toset(["read", "update"])
    error_message = "The role should have exactly the listed operations."
  }

  assert {
    condition     = unifiedassurance_user_group.this["night"].role_name == "NOC Operator" && unifiedassurance_user_group.this["watchers"].role_name == "Operator"
    error_message = "A group should hold the role that its entry refers to."
  }

  assert {
    condition     = unifiedassurance_user_group.this["night"].properties["RestrictiveDeviceGroupID"] == "4" && length(unifiedassurance_user_group.this["day"].properties) == 0
    error_message = "A group should have exactly the listed restrictions."
  }

  assert {
    condition     = unifiedassurance_memberships.this.members["night1"] == "Night shift" && unifiedassurance_memberships.this.fallback_user_group_name == "Leavers"
    error_message = "A person should be in their group, and fall back to the file's fallback_group."
  }
}

run "an_existing_group_has_only_its_members_managed" {
  command = plan

  variables {
    content = <<-YAML
      fallback_group: Leavers
      exclusive: true
      groups:
        - { key: admins, existing_group: Administrators }
        - { key: out, existing_group: Leavers }
      people:
        - { username: ana, group: admins }
    YAML
  }

  assert {
    condition     = length(unifiedassurance_user_group.this) == 0 && unifiedassurance_memberships.this.members["ana"] == "Administrators"
    error_message = "The module should put people in an existing group without managing the group."
  }

  assert {
    condition     = unifiedassurance_memberships.this.exclusive_user_group_names == toset(["Administrators"])
    error_message = "Every group but the fallback group should be exclusive."
  }
}

run "a_dated_line_wins_until_its_day_has_passed" {
  command = plan

  variables {
    content = <<-YAML
      fallback_group: Leavers
      groups:
        - { key: admins, existing_group: Administrators }
        - { key: staff, existing_group: Operators }
      people:
        - { username: ana, group: staff }
        - { username: ana, group: admins, until: 2999-01-31 }
        - { username: bo, group: staff }
        - { username: bo, group: admins, until: 2020-01-31 }
        - { username: cy, group: admins, until: 2020-01-31 }
    YAML
  }

  assert {
    condition     = unifiedassurance_memberships.this.members == tomap({ ana = "Administrators", bo = "Operators" })
    error_message = "A line with until should count only up to its last day."
  }
}

run "a_file_or_its_content_is_required" {
  command = plan

  expect_failures = [var.content]
}
