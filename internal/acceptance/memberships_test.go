package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const membershipsAddress = "unifiedassurance_memberships.all"

// memberships is a resource whose fallback group is Leavers. Its members are HCL, without the outer braces.
func memberships(members string, more ...string) string {
	return block("memberships", "all", "members = {"+members+"}\nfallback_user_group_name = \"Leavers\"\n"+strings.Join(more, "\n"))
}

func exclusive(names string) string { return "exclusive_user_group_names = [" + names + "]" }

// withPeople adds the groups Leavers, Day and Night, with the IDs 4 to 6, and three users in Operators.
func (p *project) withPeople() *project {
	p.AddGroup("Leavers", 2)
	p.AddGroup("Day", 4)
	p.AddGroup("Night", 4)
	p.addUsers("ana", "bo", "cy")
	return p
}

// writtenGroups calls TakeRequests, and returns the path of each update.
func (p *project) writtenGroups() (paths []string) {
	for _, request := range p.TakeRequests() {
		if request.Method == http.MethodPut {
			paths = append(paths, request.Path)
		}
	}
	return paths
}

func TestMemberships_FindsWhatWasDoneByHand(t *testing.T) {
	inBothDialects(t, func(t *testing.T, p *project) {
		groups := exclusive(`"Day", "Administrators"`)
		p.withPeople().configure(memberships(`ana = "Day", BO = "Day"`, groups))
		p.apply().says("unlisted members", `"Administrator" in "Administrators"`)
		p.inGroup("Administrators", "Administrator")

		// An intruder, a promoted leaver and the provider's own account are all in exclusive groups.
		p.moveUser("cy", "Day")
		p.moveUser("ana", "Administrators")
		p.moveUser("api", "Administrators")
		plan := p.configure(memberships(`Administrator = "Administrators", bo = "Day"`, groups)).planJSON()
		p.run("show", "saved").says(`"ana" = "Administrators" -> null`, `"cy" = "Day" -> null`).omits(`"api"`)
		p.review(0, plan).says("From `Administrators` (role `Administrator`) to `Leavers` (role `Anonymous`), 1 user: `ana`", "1 user: `cy`")

		p.TakeRequests()
		p.run("apply", "saved").omits("Warning")
		testbed.Equal(t, "writes", p.writtenGroups(), []string{sandbox.GroupPath(4)})
		p.inGroup("Leavers", "ana", "cy")
		p.plansNothing()

		p.destroy()
		p.inGroup("Leavers", "Administrator", "ana", "bo", "cy")
		p.inGroup("Administrators", "api")
	})
}

func TestMemberships_GroupsChangeInTheSameApply(t *testing.T) {
	p := newProject(t).withPeople()
	team := func(groups, members string) *project {
		return p.configure(
			block("user_group", "g", "for_each = "+groups+"\nname = each.value\nrole_id = 4"+destroyLast),
			memberships("for username, key in "+members+" : username => unifiedassurance_user_group.g[key].name",
				exclusive("for group in unifiedassurance_user_group.g : group.name")))
	}
	team(`{ a = "A", b = "B" }`, `{ ana = "a", bo = "b" }`).apply().omits("Warning")

	p.TakeRequests()
	team(`{ a = "A2", b = "B" }`, `{ ana = "a", bo = "b" }`).apply().omits("Warning")
	testbed.Equal(t, "writes for a rename", p.Writes(), 1)

	p.moveUser("cy", "B")
	plan := team(`{ a = "A2" }`, `{ ana = "a", bo = "a" }`).planJSON()
	p.review(3, plan).says("will still have members: `cy`")
	p.fails("apply", "saved").says(`so it was not destroyed: "cy"`).omits("create_before_destroy")
	p.inGroup("A2", "ana", "bo")
	p.inGroup("B", "cy")
	p.moveUser("cy", "Operators")
	p.apply().says("1 destroyed")

	team(`{ a = "A3", c = "A2" }`, `{ ana = "a", bo = "c" }`).apply().says("passes to another group", `"bo"`)
	p.inGroup("A3", "ana", "bo")
	p.apply()
	p.inGroup("A2", "bo")
}

func TestMemberships_TakesOverFromMemberResources(t *testing.T) {
	p := newProject(t).withPeople()
	p.configure(members("m", "5", "ana", "bo")).apply()
	p.TakeRequests()

	p.configure(memberships(`ana = "Day", bo = "Day"`), "removed {\nfrom = unifiedassurance_user_group_member.m\nlifecycle { destroy = false }\n}").apply()

	testbed.Equal(t, "writes", p.Writes(), 0)
	p.plansNothing()
}

func TestMemberships_PersonPassesBetweenResourcesInEitherOrder(t *testing.T) {
	p := newProject(t).withPeople()
	two := func(first, second, order string) *project {
		return p.configure(memberships(first), strings.Replace(memberships(second, order), `"all"`, `"other"`, 1))
	}
	const afterAll = "depends_on = [" + membershipsAddress + "]"
	two(`ana = "Day"`, "", afterAll).apply()
	two("", `ana = "Night"`, afterAll).apply()
	p.inGroup("Night", "ana")
	two(`ana = "Day"`, "", afterAll).apply()
	p.inGroup("Day", "ana")

	p.configure(memberships(""), member("m", `"ana"`, "5")).apply()
	p.inGroup("Day", "ana")
	p.configure(memberships(`ana = "Night"`)).apply()
	p.inGroup("Night", "ana")

	p.configure(memberships(`ana = "Night"`), member("m", `"ANA"`, "5")).fails("plan").says("Two resources for one user")
}

func TestMemberships_Replacement(t *testing.T) {
	p := newProject(t).withPeople()
	p.editGroup("Leavers", func(g *sandbox.Group) { g.RoleID = 3 })
	p.configure(memberships(`ana = "Day"`)).apply()

	p.review(3, p.planJSON("-replace="+membershipsAddress), "-forbid", "AAA/Roles:update").says("`ana` may pass through the fallback group `Leavers`")
	p.run("apply", "saved")

	p.inGroup("Day", "ana")
}

func TestMembershipsPlan_MistakesAndWarnings(t *testing.T) {
	p := newProject(t).withPeople()
	p.configure(memberships(`ana = null`, exclusive(`"Leavers", null`))).fails("validate").
		says("Member without a group", "Exclusive group without a name", "The fallback group is exclusive")
	p.configure(memberships(`anna = "Day", bo = "Nigth", BO = "Day"`, exclusive(`"day"`))).fails("plan").
		says(`Did you mean "ana"?`, "skip_missing_users", `Did you mean "Night"?`, `Did you mean "Day"?`, `"BO" and "bo" both mean`)

	p.SaveUser(sandbox.User{Username: "owl", Group: 3, Subgroups: []int{5}})
	p.configure(memberships(`owl = "Day", api = "Night", ana = "Administrators"`)).apply().says("may lock the provider out", `"owl" would get a subgroup`)
	testbed.Equal(t, "the own account's group is written last", p.writtenGroups()[2], sandbox.GroupPath(6))

	// A second group of the same name could hide a move, so it fails even a plan without changes.
	twin := p.AddGroup("Day", 1)
	p.fails("plan").says("Ambiguous user group name", "rename or delete").omits("Use one of the IDs")
	p.RemoveGroup(twin)

	p.destroy().says("own account is not moved")
	p.inGroup("Night", "api")
}

func TestMembershipsPlan_SkipsMissingUsers(t *testing.T) {
	p := newProject(t).withPeople()
	p.configure(memberships(`ana = "Day", dee = "Administrators"`, "skip_missing_users = true"))
	p.review(3, p.planJSON(), "-forbid", "AAA/Roles:update").says("`dee`, who has no account yet")
	p.run("apply", "saved")
	p.inGroup("Day", "ana")
	p.run("plan", "-detailed-exitcode").says("Some users do not exist yet", `"dee"`)

	p.addUsers("dee")
	p.apply().says(`"dee" = "Operators" -> "Administrators"`).omits("Warning")
	p.inGroup("Administrators", "Administrator", "dee")
}

func TestMemberships_UnknownAndSensitiveValues(t *testing.T) {
	p := newProject(t).withPeople()
	p.configure(later("map", `{ ana = "Day", bo = "Day" }`), later("set", `["Day"]`), later("fallback", `"Leavers"`), later("skip", "false"),
		block("memberships", "all", `members = terraform_data.map.output
			exclusive_user_group_names = terraform_data.set.output
			fallback_user_group_name = terraform_data.fallback.output
			skip_missing_users = terraform_data.skip.output`))
	p.review(3, p.planJSON(), "-forbid", "AAA/Roles:update").says("cannot be ruled out", "members of")
	p.run("apply", "saved")
	p.inGroup("Day", "ana", "bo")

	p.configure(later("group", `"Night"`), memberships(`ana = terraform_data.group.output, bo = "Day"`, exclusive("terraform_data.group.output")))
	p.review(3, p.planJSON(), "-forbid", "AAA/Roles:update").says("cannot be ruled out")
	p.run("apply", "saved")
	p.inGroup("Night", "ana")

	p.configure(block("memberships", "all", `members = sensitive({ ana = "Night", cy = "API Users" })`+"\n"+`fallback_user_group_name = "Leavers"`))
	p.review(3, p.planJSON(), "-forbid", "AAA/Roles:update").says("(sensitive)").omits("`cy`", "API Users")
	p.run("apply", "saved")
	p.inGroup("API Users", "api", "cy")
	p.plansNothing()
}

func TestMemberships_IgnoreChanges(t *testing.T) {
	p := newProject(t).withPeople()
	p.configure(memberships(`ana = "Day", bo = "Day"`)).apply()
	p.SaveUser(sandbox.User{ID: p.user("ana").ID, Username: "ana"})

	p.configure(memberships(`ana = "Day", bo = "Night"`, ignoring(`[members["ana"]]`))).apply()
	p.inGroup("Night", "bo")
	testbed.Equal(t, "the ignored user's group", p.user("ana").Group, 0)

	p.TakeRequests()
	p.configure(memberships(`cy = "Day"`, "skip_missing_users = true", ignoring("[members]"))).apply().says("1 changed")
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestMembershipsApply_FailureInOneGroup(t *testing.T) {
	p := newFailingProject(t).withPeople()
	p.Break("method=PUT,status=400,path=" + sandbox.GroupPath(5))
	p.configure(memberships(`ana = "Day", bo = "Night"`)).applyFails().says(`Could not move users to "Day"`, `These users were moved: "bo"`)
	testbed.Equal(t, "state after a failed create", p.inState(membershipsAddress), "")

	p.configure(memberships(`bo = "Night"`)).apply()
	p.Break("method=PUT,status=400,path=" + sandbox.GroupPath(4))
	p.configure(memberships(`ana = "Day", cy = "Night"`, exclusive(`"Operators"`))).applyFails()
	p.inGroup("Night", "bo", "cy")
	printed{t, p.inState(membershipsAddress)}.says(`"bo": "Night"`, `"cy": "Night"`).omits("ana", "Operators")
}

func TestMembershipsApply_RequestCounts(t *testing.T) {
	const people, groups = 2000, 100
	p := newProject(t)
	p.AddGroup("Leavers", 2)
	for n := range groups {
		p.AddGroup(fmt.Sprint("Group ", n), 4)
	}
	for n := range people {
		p.SaveUser(sandbox.User{Username: fmt.Sprint("user", n), Group: 5 + n%groups})
	}
	listed := func(first int, groupOf string) *project {
		return p.configure(memberships(fmt.Sprintf(`for n in flatten([range(%d, 1000), range(1000, %d)]) : "user${n}" => "Group ${(%s) %% %d}"`, first, people, groupOf, groups),
			exclusive(fmt.Sprintf(`for n in range(%d) : "Group ${n}"`, groups))))
	}
	// Each plan and each apply lists the users and the groups once.
	const lists = 2

	listed(0, "n").apply()
	testbed.Equal(t, "requests if nobody moves", len(p.TakeRequests()), 2*lists)
	p.plansNothing()
	testbed.Equal(t, "requests of a plan", len(p.TakeRequests()), lists)

	listed(5, "n < 20 ? n + 1 : n").apply()
	testbed.Equal(t, "requests for five leavers and fifteen movers", len(p.TakeRequests()), 2*lists+3*16)

	p.forget(membershipsAddress)
	listed(0, "n + 2").apply()
	testbed.Equal(t, "requests if everyone moves", len(p.TakeRequests()), 2*lists+3*groups)
	for n, user := range p.Users()[3:] {
		testbed.Equal(t, "the group of "+user.Username, user.Group, 5+(n+2)%groups)
	}
}

func TestMemberships_NamesALeaverWhoseAccountWasRenamed(t *testing.T) {
	p := newProject(t).withPeople()
	p.configure(memberships(`ana = "Administrators", bo = "Day"`)).apply()
	p.configure(memberships(`bo = "Day"`)).run("plan", "-out=saved")

	p.renameUser("ana", "ana.b")
	p.run("apply", "saved").says("no longer mean one user", `"ana"`)
	p.inGroup("Administrators", "Administrator", "ana.b")

	p.renameUser("bo", "bo.c")
	p.configure(memberships("")).run("plan").says("no longer mean one user", `"bo"`)
}
