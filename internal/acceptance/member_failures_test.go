package acceptance

import (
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

	// The old user must keep their group if the new one could not be moved in.
	p.configure(member("owl", `"lark"`, "4")).applyFails().says("Could not move the user")
	p.run("show").omits("lark")
	p.inGroup("Night", "owl")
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
