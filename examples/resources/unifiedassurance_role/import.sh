# By ID. An exact name in quotes works too.
terraform import unifiedassurance_role.noc 6
