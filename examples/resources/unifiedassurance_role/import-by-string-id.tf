import {
  to = unifiedassurance_role.noc
  id = "NOC Operator" # or the role's ID, such as "6"
}
