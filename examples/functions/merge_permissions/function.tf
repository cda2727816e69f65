locals {
  watch = { "AAA/AuthTypes" = { read = true }, "AAA/Preferences" = { read = true } }
  edit  = { "AAA/Preferences" = { update = true } }
}

# This role gets read on AAA/AuthTypes, and read and update on AAA/Preferences.
resource "unifiedassurance_role" "editor" {
  name        = "Preferences Editor"
  permissions = provider::unifiedassurance::merge_permissions(local.watch, local.edit)
}
