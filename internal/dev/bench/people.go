package main

import (
	"fmt"
	"strings"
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
