package acceptance

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const owlAddress = "unifiedassurance_user_group_member.owl"

// member is one member resource whose fallback group is Operators. Both values are HCL expressions.
func member(label, username, groupID string) string {
	return block("user_group_member", label, fmt.Sprintf("username = %s\nuser_group_id = %s\nfallback_user_group_id = 3", username, groupID))
}

func (p *project) user(username string) sandbox.User {
	p.t.Helper()
	for _, user := range p.Users() {
		if user.Username == username {
			return user
		}
	}
	p.t.Fatalf("the server has no user %q", username)
	return sandbox.User{}
}

// moveUser moves a user as the web interface would.
func (p *project) moveUser(username, groupName string) {
	user := p.user(username)
	user.Group = p.Group(groupName).ID
	p.SaveUser(user)
}

func (p *project) renameUser(from, to string) {
	user := p.user(from)
	user.Username = to
	p.SaveUser(user)
}

// newOwlProject manages the user owl in the group Night, which has ID 4.
func newOwlProject(t *testing.T) *project {
	p := newProject(t)
	p.addUsers("owl", "lark")
	p.AddGroup("Night", 4)
	p.configure(member("owl", `"owl"`, "4")).apply()
	p.TakeRequests()
	return p
}

func TestMember_AnotherSpellingOfTheSameUserSendsNothing(t *testing.T) {
	p := newOwlProject(t)
	p.configure(member("owl", `"Owl"`, "4")).apply().says("0 added, 1 changed, 0 destroyed")
	p.plansNothing()

	p.forget(owlAddress)
	p.configure(member("owl", `"OWL"`, "4"), importing(owlAddress, "OWL")).apply().says("1 imported, 0 added, 1 changed, 0 destroyed")
	p.plansNothing()

	p.configure(later("name", `"OWL"`), member("owl", "terraform_data.name.output", "4")).apply()
	p.plansNothing()
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestMember_TheOldUserIsMovedOutBeforeAnotherIsMovedIn(t *testing.T) {
	p := newOwlProject(t)
	p.configure(member("owl", `"lark"`, "4"))

	p.Break("method=PUT,status=400,times=1,path=" + sandbox.GroupPath(3))
	p.applyFails().says("Could not move the user to the fallback group")
	p.inGroup("Night", "owl")

	p.Break("method=PUT,status=400,times=1,path=" + sandbox.GroupPath(4))
	p.applyFails().says("Could not move the user")
	p.inGroup("Night")
	testbed.Says(t, p.inState(owlAddress), `"username": "owl"`, `"user_group_id": "3"`)

	p.apply().says("0 added, 1 changed, 0 destroyed").omits("Warning")
	p.inGroup("Night", "lark")
	p.inGroup("Operators", "operator", "owl")
	p.plansNothing()
}

func TestMember_CountShifts(t *testing.T) {
	p := newProject(t)
	p.addUsers("a", "b", "c", "d", "e")
	p.AddGroup("Night", 4)
	listed := func(usernames string) *project {
		return p.configure("locals { names = split(\",\", \""+usernames+"\") }",
			block("user_group_member", "m", "count = length(local.names)\nusername = local.names[count.index]\nuser_group_id = 4\nfallback_user_group_id = 3"))
	}
	listed("a,b,c,d,e").apply()
	listed("b,c,d,e").apply().omits("Warning")
	p.inGroup("Night", "b", "c", "d", "e")
	listed("e,d,c").run("apply", "-auto-approve", "-parallelism=1").omits("Warning")
	p.inGroup("Night", "c", "d", "e")
	p.plansNothing()
}

func TestMember_AdoptsAnOutsideMoveThroughAnUnknownID(t *testing.T) {
	p := newOwlProject(t)
	p.moveUser("owl", "API Users")
	p.configure(later("group", `"2"`), member("owl", `"owl"`, "terraform_data.group.output")).apply()
	testbed.Equal(t, "writes", p.Writes(), 0)
	p.plansNothing()

	p.destroy().omits("Warning")
	p.inGroup("Operators", "operator", "owl", "lark")
}

func TestMember_NewLabelWithAnImportBlockKeepsTheGroup(t *testing.T) {
	p := newOwlProject(t)
	// Each round has its own chance of the destroy running before the update, or after it.
	for round, parallelism := range []string{"-parallelism=1", "-parallelism=1", "-parallelism=10"} {
		label := fmt.Sprint("label", round)
		p.configure(member(label, `"owl"`, "4"), importing("unifiedassurance_user_group_member."+label, "owl"))
		p.run("apply", "-auto-approve", parallelism).omits("Warning")
		p.inGroup("Night", "owl")
	}
	p.plansNothing()
}

func TestMember_RenamedOnTheServerAndThenRemoved(t *testing.T) {
	p := newOwlProject(t)
	p.renameUser("owl", "barn.owl")
	p.run("plan", "-refresh-only").says(`"owl" -> "barn.owl"`)
	p.fails("plan").says(`no user named "owl"`, `whose name is "barn.owl"`)

	p.configure().apply().omits("Warning")
	p.inGroup("Operators", "operator", "barn.owl", "lark")
}

func TestMember_MovedOutsideAndThenRemoved(t *testing.T) {
	p := newOwlProject(t)
	p.moveUser("owl", "Administrators")
	p.configure().run("plan", "-out=saved").says("Warning", `user group "Administrators"`)
	p.run("apply", "saved").says("Warning", `"owl"`, `user group "Administrators"`)
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestMember_SavedPlanIsRefusedForAnotherUser(t *testing.T) {
	p := newOwlProject(t)
	p.configure().run("plan", "-out=removal")
	p.configure(member("owl", `"owl"`, "1")).run("plan", "-out=move")
	p.configure(member("owl", `"lark"`, "4")).run("plan", "-out=swap")
	p.renameUser("owl", "stranger")

	state := p.state()
	for _, saved := range []string{"removal", "move", "swap"} {
		// A failed apply still writes state, which would make the next saved plan stale.
		testbed.Must(t, p.Write("terraform.tfstate", state))
		p.fails("apply", saved).says("Not the user that was planned")
	}
	testbed.Equal(t, "writes", p.Writes(), 0)
}
