# Give the role's ID, or its exact name in quotes.
terraform import unifiedassurance_role.noc 6
