import {
  to       = unifiedassurance_user_group_member.operator
  identity = { id = "3" }
}
