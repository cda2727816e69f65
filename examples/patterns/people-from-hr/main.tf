locals {
  # Spreadsheets begin a UTF-8 file with a byte order mark, which csvdecode would take for part of the first header.
  rows = csvdecode(trimprefix(file("${path.module}/people.csv"), "\ufeff"))

  # JSON is valid YAML, and its quotes keep every name as text.
  people = [for row in local.rows : "  - ${jsonencode({ username = trimspace(row.username), group = trimspace(row.group) })}"]
}

module "access" {
  source  = "./team-access"
  content = join("\n", concat([file("${path.module}/access.yaml"), "people:"], local.people))
}
