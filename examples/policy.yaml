# A policy to start from. Run audit -policy with it, and add an exception for each breach that you accept.
rules:
  - name: Only administrators and Terraform may change access
    forbid: ["AAA/*:create", "AAA/*:update", "AAA/*:delete"]
    except:
      - { group: Administrators }
      - { user: api, reason: Terraform's own account }

  - name: Only administrators see other people's private items
    forbid: [global/SUPER, global/PUBLISHER]
    except: [{ group: Administrators }]

  - name: Nobody both deletes devices and edits roles
    forbid_together: [device/Devices:delete, AAA/Roles:update]
    except: [{ group: Administrators }]

  - name: Everyone sees only their region
    require_restriction: RestrictiveDeviceGroupID
    except:
      - { group: Administrators }
      - { group: Leavers, reason: Its role grants nothing }
      - { user: api, reason: Terraform's own account }

# This stops a plan that offboards everyone because the team file was cut short.
max_users_losing_access: 20
