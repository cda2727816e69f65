fallback_group: Leavers

groups:
  - { key: day, name: Day shift, existing_role: Operator }
  - { key: night, name: Night shift, existing_role: Operator }

people:
  - { username: night1, group: night }
  - { username: Night1, group: day }
