data "unifiedassurance_role" "administrator" {
  name = "Administrator"
}

# A deputy is an administrator who cannot change how people sign in, or the items that other users own.
resource "unifiedassurance_role" "deputy" {
  name = "Deputy"

  permissions = provider::unifiedassurance::subtract_permissions(
    data.unifiedassurance_role.administrator.permissions,
    { "AAA/AuthTypes" = { update = true }, "global/SUPER" = {} },
  )
}
