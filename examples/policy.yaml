# A policy to start from. export -team writes these rules, with an exception for each breach that your server has.
# People are excepted by name, so that a new administrator needs a line of their own.
rules:
  - name: Only administrators and Terraform may change access
    forbid: ["AAA/*:create", "AAA/*:update", "AAA/*:delete"]
    except:
      - { user: Administrator, reason: The built-in account }
      - { user: api, reason: The account of Terraform }

  - name: Only administrators see other people's private items
    forbid: [global/SUPER, global/PUBLISHER]
    except:
      - { user: Administrator, reason: The built-in account }

  - name: Nobody both deletes devices and edits roles
    forbid_together: [device/Devices:delete, AAA/Roles:update]
    except:
      - { user: Administrator, reason: The built-in account }

  - name: Everyone sees only their region
    require_restriction: RestrictiveDeviceGroupID
    except:
      - { group: Administrators }
      - { group: Leavers, reason: Its role grants nothing }
      - { user: api, reason: The account of Terraform }

  - name: Leavers have nothing
    forbid: ["*"]
    only_groups: [Leavers]

# This stops a plan that offboards everyone because a team file was cut short.
max_users_losing_access: 20
