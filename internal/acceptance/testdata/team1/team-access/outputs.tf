output "role_ids" {
  description = "The ID of each role, by its key in the file."
  value       = { for key, role in unifiedassurance_role.this : key => role.id }
}

output "user_group_ids" {
  description = "The ID of each user group that the file manages, by its key in the file."
  value       = { for key, group in unifiedassurance_user_group.this : key => group.id }
}
