data "unifiedassurance_users" "administrators" {
  user_group_id = "1"
}

output "administrators" {
  value = data.unifiedassurance_users.administrators.users[*].username
}
