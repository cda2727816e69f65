terraform {
  required_version = ">= 1.9"

  required_providers {
    unifiedassurance = { source = "terraform.local/community/unifiedassurance" }
  }
}
