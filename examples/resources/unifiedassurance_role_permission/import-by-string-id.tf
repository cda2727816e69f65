import {
  to = unifiedassurance_role_permission.preferences
  id = "4/AAA/Preferences"
}
