variable "file" {
  description = "The path of the YAML file that lists the roles, the user groups and the people. Set either this or content."
  type        = string
  default     = null
}

variable "content" {
  description = "The text of the YAML file, for example from templatefile. Set either this or file."
  type        = string
  default     = null

  validation {
    condition     = (var.file == null) != (var.content == null)
    error_message = "Set exactly one of file and content."
  }
}
