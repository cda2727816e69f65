package main

import (
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/internal/sandbox"
)

// This file has the scenarios of the commands that read a whole server.

// audited gives each group a restriction and a role of its own with 50 grants. Nobody breaks the policy.
func audited(groups, users int) scenario {
	const grants = 50
	s := scenario{
		name:        fmt.Sprintf("audit, %d users in %d groups", users, groups),
		permissions: grants,
		files: map[string]string{"policy.yaml": `
rules:
  - { name: Access, forbid: [global/SUPER, "AAA/*:update"], except: [{ group: Administrators }, { user: api }] }
  - { name: Duties, forbid_together: [device/Devices:delete, AAA/Roles:update], except: [{ group: Administrators }] }
  - { name: Regions, require_restriction: RestrictiveDeviceGroupID, except: [{ group: Administrators }, { user: api }, { user: operator }] }
`},
		seed: func(box *sandbox.Sandbox) {
			existingRoles("", groups, grants, "").seed(box)
			roles := box.Roles()
			ids := make([]int, groups)
			for n := range ids {
				restriction := sandbox.Restricted(map[string]string{"RestrictiveDeviceGroupID": fmt.Sprint(n + 2)})
				ids[n] = box.SaveGroup(sandbox.Group{Name: fmt.Sprint("Group ", n), RoleID: roles[len(roles)-1-n].ID, Properties: restriction})
			}
			for n := range users {
				box.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), FullName: fmt.Sprint("User ", n), Group: ids[n%groups]})
			}
		},
	}
	for _, format := range []string{"markdown", "csv", "json"} {
		s.phases = append(s.phases, phase{name: format, args: []string{"audit", "-format", format, "-policy", "policy.yaml"}, isCommand: true})
	}
	return s
}

// auditedWithExceptions excepts every tenth user by name. The sandbox has almost no latency, so that
// the time is the processor's.
func auditedWithExceptions(groups, users int) scenario {
	var policy strings.Builder
	fmt.Fprintf(&policy, "rules:\n  - name: Nobody\n    forbid: [%s]\n    except:\n", sandbox.ExtraKey(0))
	for n := 0; n < users; n += 10 {
		fmt.Fprintf(&policy, "      - { user: user%d }\n", n)
	}

	s := audited(groups, users)
	s.name += ", a tenth excepted by name"
	s.latency = littleLatency
	s.files = map[string]string{"policy.yaml": policy.String()}
	s.phases = []phase{{name: "audit -policy", args: []string{"audit", "-policy", "policy.yaml"}, isCommand: true, status: 3}}
	return s
}

// drifted exports a server, and then moves some of its users by hand.
func drifted(groups, users, changes int) scenario {
	moveUsers := func(box *sandbox.Sandbox) {
		all := box.Users()
		for n := len(all) - changes; n < len(all); n++ {
			user := all[n]
			user.Group = all[n-1].Group
			box.SaveUser(user)
		}
	}

	s := audited(groups, users)
	s.name = fmt.Sprintf("drift, %d people in %d groups", users, groups)
	s.files = nil
	s.phases = []phase{
		{name: "export -team", args: []string{"export", "-team", "team", "-fallback-group", "Operators"}, isCommand: true},
		{name: "drift", args: []string{"drift", "team"}, isCommand: true},
		{name: fmt.Sprintf("drift -write, %d changes", changes), args: []string{"drift", "-write", "team"}, isCommand: true, changeServer: moveUsers},
	}
	return s
}
