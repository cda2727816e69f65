package main

import (
	"fmt"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// scenario is a configuration, a server, and the commands to time on them in turn.
type scenario struct {
	name string
	// permissions is the number of extra permissions in the catalogue.
	permissions int
	// seed, if set, fills the server before the first phase.
	seed func(*sandbox.Sandbox)
	// baseline, if set, is the same data without the provider.
	config, baseline string
	phases           []phase
	// files has the text of other files by name. They are written beside a copy of the team-access module.
	files map[string]string
	// latency, if set, overrides the sandbox's usual latency.
	latency time.Duration
	dialect dialects.Dialect
}

type phase struct {
	name string
	// args go to the CLI, or to the provider's binary if isCommand.
	args      []string
	isCommand bool
	// output, if set, is the file that the command's output is saved in.
	output string
	// config, if set, replaces the configuration before the phase runs.
	config string
	// module, if set, is a folder of the checkout that replaces the team-access module before the phase runs.
	module string
	// changeServer, if set, runs before the phase.
	changeServer func(*sandbox.Sandbox)
	// status is the exit status that the command must have.
	status int
}

var (
	apply     = phase{name: "apply", args: []string{"apply", "-auto-approve"}}
	replan    = phase{name: "no-change plan", args: []string{"plan", "-detailed-exitcode"}}
	destroy   = phase{name: "destroy", args: []string{"destroy", "-auto-approve"}}
	plan      = phase{name: "plan", args: []string{"plan"}}
	exporting = phase{name: "export", args: []string{"export"}, isCommand: true}

	usual = []scenario{
		comparedRoles(100, 50), slow(comparedRoles(100, 50)), singleGrants(200),
		members(250, 20, 5000), members(1000, 20, 5000), membersByName(1000, 20, 5000),
		memberships(2000, 100), membershipsInPlace(2000, 100), teamModule(2000, 100),
		managedRoles(50, 20, apply, destroy), managedRoles(500, 20, apply, destroy), groupsAndUsers(200, 5000),
		audited(500, 20000), auditedWithExceptions(50, 2000), auditedWithExceptions(500, 20000), drifted(500, 20000, 2000),
		withUnknownMemberShape(memberships(200, 10)), withUnknownMemberShape(memberships(2000, 100)),
	}
	larger = []scenario{
		comparedRoles(1000, 50), comparedRoles(100, 500), reviewed(250), reviewed(1000),
		memberships(20000, 100), membershipsInPlace(20000, 100), teamModule(20000, 100), comparedModules(20000, 1000),
		existingRoles("unifiedassurance_roles", 1000, 50, `data "unifiedassurance_roles" "all" {}`, plan),
		existingRoles("export", 1000, 500, "", exporting),
	}
)

func permissionMap(grants int) string {
	var text strings.Builder
	for n := range grants {
		fmt.Fprintf(&text, "    %q = { read = true, update = true }\n", sandbox.ExtraKey(n))
	}
	return "locals {\n  permissions = {\n" + text.String() + "  }\n}\n"
}

func managedRoles(roles, grants int, phases ...phase) scenario {
	return scenario{
		name: fmt.Sprintf("%d roles of %d grants", roles, grants), permissions: grants, phases: phases,
		config: permissionMap(grants) + fmt.Sprintf(`resource "unifiedassurance_role" "bench" {
			count       = %d
			name        = "Bench ${count.index}"
			permissions = local.permissions
		}`, roles),
	}
}

func comparedRoles(roles, grants int) scenario {
	s := managedRoles(roles, grants, apply, replan)
	s.baseline = permissionMap(grants) + fmt.Sprintf(`resource "terraform_data" "bench" {
		count            = %d
		triggers_replace = local.permissions
	}`, roles)
	return s
}

func singleGrants(grants int) scenario {
	return scenario{
		name: fmt.Sprintf("%d single grants on one role", grants), permissions: grants, phases: []phase{apply, replan, destroy},
		config: fmt.Sprintf(`resource "unifiedassurance_role_permission" "bench" {
			count      = %d
			role_id    = "2"
			permission = format("extra/Permission%%04d", count.index)
			read       = true
		}`, grants),
	}
}

func groupsAndUsers(groups, users int) scenario {
	return scenario{
		name: fmt.Sprintf("unifiedassurance_user_groups, %d groups and %d users", groups, users), phases: []phase{plan},
		config: `data "unifiedassurance_user_groups" "all" {}`,
		seed: func(box *sandbox.Sandbox) {
			ids := make([]int, groups)
			for n := range ids {
				ids[n] = box.AddGroup(fmt.Sprint("Group ", n), 2)
			}
			for n := range users {
				box.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), FullName: fmt.Sprint("User ", n), Group: ids[n%groups]})
			}
		},
	}
}

func existingRoles(reader string, roles, grants int, config string, phases ...phase) scenario {
	return scenario{
		name: fmt.Sprintf("%s, %d roles of %d grants", reader, roles, grants), permissions: grants, config: config, phases: phases,
		seed: func(box *sandbox.Sandbox) {
			granted := sandbox.Grants{}
			for n := range grants {
				granted[sandbox.ExtraKey(n)] = "ru"
			}
			for n := range roles {
				box.SaveRole(sandbox.Role{Name: fmt.Sprint("Bench ", n), Grants: granted})
			}
		},
	}
}

func slow(s scenario) scenario {
	s.latency = 250 * time.Millisecond
	s.name += fmt.Sprint(" at ", s.latency)
	return s
}

// members takes each user from one of the seeded groups to the next.
func members(count, groups, users int) scenario {
	return scenario{
		name: fmt.Sprintf("%d members over %d groups, of %d users", count, groups, users), phases: []phase{apply, replan}, seed: groupsAndUsers(groups, users).seed,
		config: fmt.Sprintf(`resource "unifiedassurance_user_group_member" "bench" {
			count                  = %d
			username               = "user${count.index}"
			user_group_id          = 4 + (count.index + 1) %% %d
			fallback_user_group_id = 3
		}`, count, groups),
	}
}

func membersByName(count, groups, users int) scenario {
	s := members(count, groups, users)
	s.name += ", by name"
	s.config = fmt.Sprintf(`resource "unifiedassurance_user_group_member" "bench" {
		count                    = %d
		username                 = "user${count.index}"
		user_group_name          = "Group ${(count.index + 1) %% %d}"
		fallback_user_group_name = "Operators"
	}`, count, groups)
	return s
}

func reviewed(roles int) scenario {
	s := managedRoles(roles, 50,
		phase{name: "plan", args: []string{"plan", "-out=tfplan"}},
		phase{name: "show -json", args: []string{"show", "-json", "tfplan"}, output: "plan.json"},
		phase{name: "review", args: []string{"review", "-forbid", "AAA/Roles", "plan.json"}, isCommand: true})
	s.name = "review, " + s.name
	s.seed = groupsAndUsers(200, 5000).seed
	return s
}
