resource "unifiedassurance_user_group" "night_shift" {
  name      = "Night shift"
  role_name = "Operator"
}

resource "unifiedassurance_memberships" "all" {
  members = {
    Administrator = "Administrators"
    operator      = unifiedassurance_user_group.night_shift.name
  }

  # Exactly the people above are in these groups. A plan shows anyone else.
  exclusive_user_group_names = ["Administrators", unifiedassurance_user_group.night_shift.name]

  # People whom you remove, and anyone else in an exclusive group, move to this group.
  fallback_user_group_name = "Operators"
}
