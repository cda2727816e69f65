package acceptance

import (
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestMember_FailedRefreshLeavesStateAlone(t *testing.T) {
	p := newProject(t)
	p.configure(block("user_group_member", "m", "username = \"operator\"\nuser_group_name = \"API Users\"\nfallback_user_group_name = \"Operators\"")).apply()
	want := p.run("show").text

	for _, path := range []string{sandbox.UsersPath, sandbox.UserGroupsPath} {
		p.Break("effect=page,path=" + path)
		p.fails("apply", "-refresh-only", "-auto-approve").says("Could not list", path)
		p.ClearFaults()
		testbed.Equal(t, "state", p.run("show").text, want)
	}
}

func TestMember_RefusedMoveIsNotInState(t *testing.T) {
	p := newOwlProject(t)
	p.Break("method=PUT,status=400,path=" + sandbox.GroupPath(4))

	p.configure(member("owl", `"owl"`, "4"), member("lark", `"lark"`, "4")).applyFails().says("Could not move the user")
	p.run("show").omits("lark")
}

func TestMember_RemovalAfterAMoveWithAnUnknownResult(t *testing.T) {
	p := newFailingProject(t)
	p.AddGroup("Night", 4)
	p.configure(member("m", `"operator"`, "1")).apply()

	p.configure(member("m", `"operator"`, "4")).run("plan", "-out=saved")
	p.pointAt(p.Through(func(r *http.Request) {
		if r.Method == http.MethodPut {
			p.Break("status=503")
		}
	}))
	p.fails("apply", "saved")
	p.recover()

	_, report := p.reviewAsJSON(p.configure().planJSON())
	testbed.Equal(t, "users whom the review sees move", report.Changes[0].Users, []string{"operator"})
	p.run("apply", "saved").omits("outside Terraform")
	p.inGroup("Operators", "operator")
}

func TestMember_FallbackGroupMadeAgainUnderTheSameName(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana", "bo")
	p.AddGroup("Leavers", 2)
	people := func(usernames string) *project {
		return p.configure(block("user_group_member", "m",
			"for_each = toset("+usernames+")\nusername = each.key\nuser_group_id = 1\nfallback_user_group_name = \"Leavers\""))
	}
	people(`["ana", "bo"]`).apply()

	// A refresh while the group is missing must not lose its name.
	p.RemoveGroup(p.Group("Leavers").ID)
	p.run("apply", "-refresh-only", "-auto-approve")
	p.AddGroup("Leavers", 2)

	p.review(0, people(`["bo"]`).planJSON()).says("to `Leavers`", "`ana`")
	p.run("apply", "saved")
	p.inGroup("Leavers", "ana")
	p.plansNothing()
}

func TestMember_ImportedAndNeverAppliedCannotBeDestroyed(t *testing.T) {
	p := newOwlProject(t)
	p.forget(owlAddress)
	p.fails("import", owlAddress, "id:99").says("no user with ID 99")
	p.run("import", owlAddress, "owl")

	p.configure().applyFails().says("No fallback group")
	p.inGroup("Night", "owl")

	// Changing the username works even so, because an update can take the fallback group from the configuration.
	p.configure(member("owl", `"lark"`, "4")).apply()
	p.inGroup("Night", "lark")
}

func TestMember_InNoGroupIsPutBack(t *testing.T) {
	p := newOwlProject(t)
	p.SaveUser(sandbox.User{ID: p.user("owl").ID, Username: "owl"})

	p.apply().says("The user is in no known group", "1 changed")

	p.inGroup("Night", "owl")
}
