terraform {
  required_version = ">= 1.8"

  required_providers {
    unifiedassurance = { source = "terraform.local/community/unifiedassurance" }
  }
}
