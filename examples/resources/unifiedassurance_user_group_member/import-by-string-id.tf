import {
  to = unifiedassurance_user_group_member.operator
  id = "id:3" # or the username
}
