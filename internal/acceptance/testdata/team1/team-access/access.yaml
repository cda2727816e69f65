# People who are removed from this file go to this user group. It must exist already.
fallback_group: Leavers

# Only the people below may be in the groups below. Anyone else goes to the fallback group.
exclusive: true

# A key identifies its entry to Terraform. Change a name whenever you like, but keep the key.
roles:
  - key: noc
    name: NOC Operator
    description: Watches events and edits devices
    permissions:
      device/Devices: [read, update]
      device/Zones: [read]

groups:
  - key: day
    name: Day shift
    role: noc

  - key: night
    name: Night shift
    role: noc
    restrictions:
      RestrictiveDeviceGroupID: 4

  # Use existing_role for a role that this file does not manage.
  - key: watchers
    name: Watchers
    existing_role: Operator

people:
  - { username: day1, group: day }
  - { username: night1, group: night }
  - { username: night2, group: night }
