terraform {
  required_providers {
    unifiedassurance = { source = "terraform.local/community/unifiedassurance" }
  }
}

# The provider reads its credentials from UNIFIEDASSURANCE_USERNAME and UNIFIEDASSURANCE_PASSWORD.
provider "unifiedassurance" {
  endpoint = "https://assurance.example.com"
}

resource "unifiedassurance_role" "viewer" {
  name        = "Preferences Viewer"
  permissions = { "AAA/Preferences" = { read = true } }
}
