# Keep this in a configuration of its own. The group has to outlive every configuration that
# sends leavers to it, and the provider refuses to destroy a group that has members.
resource "unifiedassurance_role" "no_access" {
  name        = "No Access"
  description = "Grants nothing"
  permissions = {}
}

resource "unifiedassurance_user_group" "leavers" {
  name      = "Leavers"
  role_name = unifiedassurance_role.no_access.name
}
