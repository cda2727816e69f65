list "unifiedassurance_role" "noc" {
  provider         = unifiedassurance
  include_resource = true

  config {
    name_regex = "^NOC"
  }
}
