provider "unifiedassurance" {
  endpoint = "https://assurance.example.com"
}

module "access" {
  source = "../team-access"

  # This server has its own groups and people. Every server lists the same file of roles.
  files = ["access.yaml", "../roles.yaml"]
}
