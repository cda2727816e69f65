terraform {
  required_version = ">= 1.3"

  required_providers {
    unifiedassurance = { source = "terraform.local/community/unifiedassurance" }
  }
}
