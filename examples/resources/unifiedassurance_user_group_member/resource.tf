data "unifiedassurance_user_group" "operators" {
  name = "Operators"
}

resource "unifiedassurance_user_group" "night_shift" {
  name    = "Night shift"
  role_id = data.unifiedassurance_user_group.operators.role_id
}

resource "unifiedassurance_user_group_member" "operator" {
  username               = "operator"
  user_group_id          = unifiedassurance_user_group.night_shift.id
  fallback_user_group_id = data.unifiedassurance_user_group.operators.id
}
