# Give the group's ID, or its exact name in quotes.
terraform import unifiedassurance_user_group.night_shift 4
