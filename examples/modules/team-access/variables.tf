variable "file" {
  description = "The path of the YAML file that lists the roles, the user groups and the people. Set exactly one of file, files and content."
  type        = string
  default     = null
}

variable "files" {
  description = "The paths of several such files, which are read as one. Set exactly one of file, files and content."
  type        = list(string)
  default     = null
}

variable "content" {
  description = "The text of one such file, for example from templatefile. Set exactly one of file, files and content."
  type        = string
  default     = null

  validation {
    condition     = length([for is_set in [var.file != null, var.files != null, var.content != null] : is_set if is_set]) == 1
    error_message = "Set exactly one of file, files and content."
  }
}
