mock_provider "unifiedassurance" {}

run "bundles_add_up" {
  assert {
    condition     = toset(keys(unifiedassurance_role.team["Help Desk"].permissions["AAA/Preferences"])) == toset(["create", "read", "update", "delete"])
    error_message = "Help Desk should have every operation of its two bundles, and the read that everyone has."
  }

  assert {
    condition     = [for name, role in unifiedassurance_role.team : name if try(role.permissions["AAA/AuthTypes"].update, false)] == ["Security"]
    error_message = "Only Security should change the ways to sign in."
  }
}

run "a_numeric_name_is_refused" {
  command = plan

  variables {
    teams = { "1234" = { description = "", bundles = [] } }
  }

  expect_failures = [var.teams]
}
