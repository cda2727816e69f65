variable "file" {
  description = "The path of the YAML file that lists the roles, the user groups and the people."
  type        = string
}
