provider "unifiedassurance" {
  endpoint = "https://assurance.example.com"
}

module "access" {
  source = "../team-access"

  # These are this server's own IDs for the device groups.
  content = templatefile("../access.yaml.tftpl", { north = 4, south = 7 })
}
