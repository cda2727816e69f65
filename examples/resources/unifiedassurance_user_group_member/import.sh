# By username. "id:" and the user's ID works too, as in id:3.
terraform import unifiedassurance_user_group_member.operator operator
