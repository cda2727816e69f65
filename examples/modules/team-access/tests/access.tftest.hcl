mock_provider "unifiedassurance" {}

run "resources_follow_the_file" {
  command = plan

  variables {
    file = "access.yaml"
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
    condition     = unifiedassurance_user_group_member.this["night1"].user_group_name == "Night shift" && unifiedassurance_user_group_member.this["night1"].fallback_user_group_name == "Leavers"
    error_message = "A person should be in their group, and fall back to the file's fallback_group."
  }
}

run "a_missing_role_is_refused" {
  command = plan

  module {
    source = "./read-file"
  }

  variables {
    path = "tests/missing-role.yaml"
  }

  expect_failures = [output.access]
}

run "a_person_listed_twice_is_refused" {
  command = plan

  module {
    source = "./read-file"
  }

  variables {
    path = "tests/person-twice.yaml"
  }

  expect_failures = [output.access]
}
