# Give the username, or "id:" followed by the user's ID, as in id:3.
terraform import unifiedassurance_user_group_member.operator operator
