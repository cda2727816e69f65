package main

import (
	"fmt"
	"strings"

	"terraform-provider-unifiedassurance/examples"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// membershipsConfig lists each user in the group that groupOf gives. It leaves a user out if that is negative.
func membershipsConfig(users, groups int, groupOf func(user int) int) string {
	var members strings.Builder
	for n := range users {
		if groupOf(n) >= 0 {
			fmt.Fprintf(&members, "    user%d = \"Group %d\"\n", n, groupOf(n)%groups)
		}
	}
	return fmt.Sprintf(`resource "unifiedassurance_memberships" "bench" {
		members = {
		%s}
		exclusive_user_group_names = [for n in range(%d) : "Group ${n}"]
		fallback_user_group_name   = "Operators"
	}`, &members, groups)
}

// memberships takes each user from one of the seeded groups to the next. In the week after that,
// five people leave and fifteen move, each to another group.
func memberships(users, groups int) scenario {
	week := apply
	week.name = "a week's change"
	week.config = membershipsConfig(users, groups, func(n int) int {
		switch {
		case n < 5:
			return -1
		case n < 20:
			return n + 2
		default:
			return n + 1
		}
	})
	return scenario{
		name:   fmt.Sprintf("memberships, %d people who all move, in %d groups", users, groups),
		seed:   groupsAndUsers(groups, users).seed,
		config: membershipsConfig(users, groups, func(n int) int { return n + 1 }),
		phases: []phase{apply, replan, week},
	}
}

func membershipsInPlace(users, groups int) scenario {
	return scenario{
		name:   fmt.Sprintf("memberships, %d people who are in place, in %d groups", users, groups),
		seed:   groupsAndUsers(groups, users).seed,
		config: membershipsConfig(users, groups, func(n int) int { return n }),
		phases: []phase{apply},
	}
}

// teamModule creates the groups, and a role for every ten of them. It moves everyone into them from Operators.
func teamModule(users, groups int) scenario {
	roles := groups / 10
	var file strings.Builder
	file.WriteString("fallback_group: Operators\nexclusive: true\nroles:\n")
	for n := range roles {
		fmt.Fprintf(&file, "  - { key: role%d, name: Role %[1]d, permissions: { device/Devices: [read, update] } }\n", n)
	}
	file.WriteString("groups:\n")
	for n := range groups {
		fmt.Fprintf(&file, "  - { key: group%d, name: Group %[1]d, role: role%d, restrictions: { RestrictiveDeviceGroupID: %d } }\n", n, n%roles, n+2)
	}
	file.WriteString("people:\n")
	for n := range users {
		fmt.Fprintf(&file, "  - { username: user%d, group: group%d }\n", n, n%groups)
	}

	return scenario{
		name:   fmt.Sprintf("team module, %d people in %d new groups", users, groups),
		config: "module \"access\" {\nsource = \"./" + examples.TeamModuleDir + "\"\nfile = \"access.yaml\"\n}\n",
		files:  map[string]string{"access.yaml": file.String()},
		phases: []phase{apply, replan},
		seed: func(box *sandbox.Sandbox) {
			for n := range users {
				box.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), Group: sandbox.OperatorsGroup})
			}
		},
	}
}

// comparedModules plans the same state with today's module, and with the earlier copy in the test data.
// The sandbox has almost no latency, because only the processor's time differs.
func comparedModules(users, groups int) scenario {
	earlier := replan
	earlier.name += ", earlier module"
	earlier.module = "internal/acceptance/testdata/team1/team-access"

	s := teamModule(users, groups)
	s.name += ", beside the earlier module"
	s.latency = littleLatency
	s.phases = append(s.phases, earlier)
	return s
}

// withUnknownMemberShape uses a server whose groups show their members in a shape that the provider does not know.
func withUnknownMemberShape(s scenario) scenario {
	s.name += ", with " + string(dialects.GroupUsersOther)
	s.dialect = dialects.Dialect{dialects.GroupUsersOther}
	s.latency = littleLatency
	s.phases = []phase{apply}
	return s
}
