resource "unifiedassurance_user_group" "night_shift" {
  name      = "Night shift"
  role_name = "Operator"
}

resource "unifiedassurance_user_group_member" "operator" {
  username        = "operator"
  user_group_name = unifiedassurance_user_group.night_shift.name

  # When you remove this resource, the user moves to this group.
  fallback_user_group_name = "Operators"
}
