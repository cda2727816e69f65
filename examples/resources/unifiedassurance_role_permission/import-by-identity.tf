import {
  to       = unifiedassurance_role_permission.preferences
  identity = { id = "4/AAA/Preferences" }
}
