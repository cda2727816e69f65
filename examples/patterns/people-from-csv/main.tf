locals {
  # Spreadsheets begin a UTF-8 file with a byte order mark, which csvdecode would take for part of the first header.
  people = csvdecode(trimprefix(file("${path.module}/people.csv"), "\ufeff"))
}

resource "unifiedassurance_memberships" "all" {
  # Terraform refuses a username that is in the file twice.
  members = { for person in local.people : trimspace(person.username) => trimspace(person.group) }

  exclusive_user_group_names = ["Administrators"]
  fallback_user_group_name   = "Operators"

  # A joiner may be in the file before their account exists.
  skip_missing_users = true
}
