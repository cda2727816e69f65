import {
  to       = unifiedassurance_role.noc
  identity = { id = "6" }
}
