output "role_ids" {
  description = "The ID of each role, by name."
  value       = { for name, role in unifiedassurance_role.team : name => role.id }
}
