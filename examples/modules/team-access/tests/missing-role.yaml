fallback_group: Leavers

groups:
  - { key: night, name: Night shift, role: noc }
