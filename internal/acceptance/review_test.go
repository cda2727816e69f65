package acceptance

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// planJSON saves a plan as "saved", and returns what show -json prints of it.
func (p *project) planJSON(args ...string) string {
	p.t.Helper()
	p.run(append([]string{"plan", "-out=saved"}, args...)...)
	return p.run("show", "-json", "saved").text
}

// runCommand runs the provider's binary in the project's folder.
func (p *project) runCommand(name, input string, args ...string) (status int, output printed) {
	command := exec.CommandContext(p.t.Context(), tools.Provider, append([]string{name}, args...)...)
	command.Dir = p.Dir
	command.Env = p.Env
	command.Stdin = strings.NewReader(input)
	// An error here only repeats the exit status.
	text, _ := command.CombinedOutput()
	return command.ProcessState.ExitCode(), printed{p.t, string(text)}
}

func (p *project) commandExits(wantStatus int, name string, args ...string) printed {
	p.t.Helper()
	status, output := p.runCommand(name, "", args...)
	testbed.Equal(p.t, "the status of "+name+", which printed "+output.text, status, wantStatus)
	return output
}

func (p *project) review(wantStatus int, input string, args ...string) printed {
	p.t.Helper()
	status, output := p.runCommand("review", input, args...)
	testbed.Equal(p.t, "the status of a review that printed "+output.text, status, wantStatus)
	return output
}

func (p *project) reviewAsJSON(input string, args ...string) (status int, report reviewreport.Report) {
	p.t.Helper()
	status, output := p.runCommand("review", input, append([]string{"-json"}, args...)...)
	if err := json.Unmarshal([]byte(output.text), &report); err != nil {
		p.t.Fatalf("%v:\n%s", err, output.text)
	}
	return status, report
}

func TestReview_AcceptsPlansAsPeopleSaveThem(t *testing.T) {
	p := newProject(t)
	plan := p.configure(noc, group("Night", "1")).planJSON()
	want := p.review(0, plan).says("New group `Night`").text

	var pretty bytes.Buffer
	testbed.Must(t, json.Indent(&pretty, []byte(plan), "", "  "))
	powerShell, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(pretty.String(), "\n", "\r\n"))
	testbed.Must(t, err)
	for _, saved := range []string{"\ufeff" + plan, powerShell} {
		testbed.Equal(t, "review", p.review(0, saved).text, want)
	}

	binary := read(t, filepath.Join(p.Dir, "saved"))
	stream := p.run("plan", "-json").text
	p.apply()
	wrongInputs := map[string]string{
		binary:                      "binary plan",
		stream:                      "plan -json",
		p.run("show", "-json").text: "a state",
		read(t, filepath.Join(p.Dir, "terraform.tfstate")): "a state",
	}
	for input, explanation := range wrongInputs {
		p.review(1, input).says(explanation, "terraform show -json tfplan")
	}
}

func TestReview_RefusesAPlanForAnotherServer(t *testing.T) {
	p := newProject(t)
	other := testbed.New(t)
	provider := func(arguments string) string { return "provider \"unifiedassurance\" {\n" + arguments + "\n}" }
	aliased := block("role", "b", "provider = unifiedassurance.b\nname = \"B\"\npermissions = {}")

	p.review(1, p.configure(provider(`endpoint = "`+other.URL+`"`), noc).planJSON()).says(other.URL, p.URL)
	p.configure(`variable "server" {}`, provider("endpoint = var.server"), noc)
	p.review(1, p.planJSON("-var=server="+other.URL)).says(other.URL, p.URL)
	p.review(0, p.planJSON("-var=server="+p.URL+"/api/")).omits("Warning")

	p.configure(provider("alias = \"b\"\nendpoint = \""+other.URL+"\""), noc, aliased)
	p.review(1, p.planJSON()).says("several configurations", other.URL)
	p.configure(`locals { server = "`+p.URL+`" }`, provider("alias = \"b\"\nendpoint = local.server"), noc, aliased)
	p.review(1, p.planJSON()).says("several configurations", "not shown in the plan")
	p.configure(provider("alias = \"b\"\nendpoint = \""+p.URL+"/\""), noc, aliased)
	p.review(0, p.planJSON())

	p.apply()
	plan := p.planJSON()
	p.EditRole("NOC", func(r *sandbox.Role) { r.Name = "Stranger" })
	p.review(1, plan).says("does not fit this server")
}

func TestReview_RefusesOpenTofuProviderInstances(t *testing.T) {
	p := newProject(t)
	p.needs("", "1.9")
	p.configure(
		`locals { sites = { east = "`+p.URL+`", west = "`+testbed.New(t).URL+`" } }`,
		"provider \"unifiedassurance\" {\nalias = \"site\"\nfor_each = local.sites\nendpoint = each.value\n}",
		block("role", "r", "for_each = toset(keys(local.sites))\nprovider = unifiedassurance.site[each.key]\nname = \"R\"\npermissions = {}"),
	)
	p.review(1, p.planJSON()).says("several configurations")
}

func TestReview_JudgesARemovedMemberByTheAssignedGroup(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana", "bo")
	p.configure(members("m", "2", "ana", "bo")).apply()
	p.moveUser("bo", "Administrators")

	_, report := p.reviewAsJSON(p.configure().planJSON())
	testbed.Equal(t, "changes", len(report.Changes), 1)
	testbed.Equal(t, "users who go to the fallback group", report.Changes[0].Users, []string{"ana"})
	testbed.Says(t, report.Warnings[0].Reason, `leaves "bo" in "Administrators", because someone moved them`)

	p.run("apply", "saved")
	p.inGroup("Administrators", "Administrator", "bo")
}

func TestReview_SeesTheReleaseOfAnImportedMemberWhoWasMovedByHand(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana", "bo")
	memberNamed := func(username string) string {
		return block("user_group_member", "m", "username = \""+username+"\"\nuser_group_id = 3\nfallback_user_group_id = 1")
	}
	p.configure(memberNamed("ana")).run("import", "unifiedassurance_user_group_member.m", "ana")
	p.moveUser("ana", "API Users")

	p.review(3, p.configure(memberNamed("bo")).planJSON(), "-forbid", "global/SUPER").says("From `API Users`", "`ana`")

	p.run("apply", "saved")
	p.inGroup("Administrators", "Administrator", "ana")
}

func TestReview_OfANameThatPassesToAnotherRole(t *testing.T) {
	p := newProject(t).configure(role("old", "Ops", `"AAA/Roles" = { update = true }`))
	p.apply()
	testbed.Must(t, os.Mkdir(filepath.Join(p.Dir, "team"), 0o700))
	testbed.Must(t, p.Write("team/versions.tf", read(t, filepath.Join(p.Dir, "versions.tf"))))
	testbed.Must(t, p.Write("team/main.tf", `variable "role" {}`+"\n"+block("user_group", "g", "name = \"G\"\nrole_name = var.role")))
	planWith := func(roleName string) string {
		p.configure(
			role("old", "Ops admin", `"AAA/Roles" = { update = true }`),
			block("role", "new", "name = \"Ops\"\npermissions = {}\ndepends_on = [unifiedassurance_role.old]"),
			"module \"team\" {\nsource = \"./team\"\nrole = "+roleName+"\n}",
		).run("get")
		return p.planJSON()
	}

	p.review(3, planWith(`"Ops"`), "-strict", "-forbid", "AAA/Roles:update").says("Take the name from `unifiedassurance_role.new`")
	p.review(0, planWith("unifiedassurance_role.new.name"), "-strict", "-forbid", "AAA/Roles:update").says("role `Ops` becomes `Ops admin`")

	p.run("apply", "saved")
	testbed.Equal(t, "the group's role", p.Group("G").RoleID, p.Role("Ops").ID)
}

func TestReview_ByTheStartingPolicy(t *testing.T) {
	p := newProject(t)
	p.AddGroup("Leavers", p.SaveRole(sandbox.Role{Name: "No Access"}))
	p.addUsers("ana")
	policy := read(t, glob(t, "examples/policy.yaml")[0])
	testbed.Must(t, p.Write("policy.yaml", policy))

	p.commandExits(3, "audit", "-policy", "policy.yaml").says("Everyone sees only their region", "`Operators`", "`ana`, `operator`").omits("Warning")

	plan := p.configure(group("Night", "1"), members("m", nightAddress+".id", "ana")).planJSON()
	p.review(3, plan, "-policy", "policy.yaml").says("`ana` may get", "`- { user: ana }`")
	plan = p.configure(members("m", "1", "ana")).planJSON()
	p.review(3, plan, "-policy", "policy.yaml").says("`ana` gets", "Only administrators and Terraform may change access")
}

func TestReview_StopsAReplacedMemberWhoseFallbackIsForbidden(t *testing.T) {
	p := newProject(t)
	p.configure(block("user_group_member", "m", "username = \"operator\"\nuser_group_id = 3\nfallback_user_group_id = 1")).apply()

	plan := p.planJSON("-replace=unifiedassurance_user_group_member.m")
	p.review(3, plan, "-forbid", "AAA/Roles:update").says("may pass through the fallback group `Administrators`")
	p.review(0, plan, "-forbid", "vision/Operator")
}

func TestReview_MasksSensitiveValuesByTheirSource(t *testing.T) {
	p := newProject(t)
	plan := p.configure(
		block("role", "secret", `name = "Secret"`+"\n"+`permissions = sensitive({ "AAA/Tenant" = { read = true }, "vision/Menus" = { read = true } })`),
		role("open", "Open", `"AAA/Tenant" = { update = true }`),
		block("user_group", "a", "name = sensitive(\"Hush\")\nrole_name = unifiedassurance_role.secret.name\nproperties = sensitive({ RestrictiveFilterGroupID = \"4712\" })"),
		block("user_group", "b", "name = \"@all `|\\n# x\"\nrole_name = unifiedassurance_role.open.name\nproperties = { RestrictiveDeviceGroupID = sensitive(\"4711\") }"),
	).planJSON()

	secrets := []string{"Hush", "4711", "4712", "RestrictiveFilterGroupID", "vision/Menus"}
	p.review(0, plan).says("gains `AAA/Tenant`: update", "RestrictiveDeviceGroupID", "`@all \\u0060|\\u000a# x`").omits(secrets...)
	p.review(0, plan, "-json").omits(secrets...)
	p.review(3, plan, "-forbid", "AAA/Tenant:read").omits(secrets...)
}

func TestReview_NamesALockout(t *testing.T) {
	p := newProject(t)
	p.review(0, p.configure(members("m", "3", "api")).planJSON()).says("Lock-out", "loses `AAA/Roles`: read, update")
}

func TestReview_ReplacementsImportsAndPartialPlans(t *testing.T) {
	p := newProject(t).configure(noc, group("Night", nocAddress+".id"))
	p.apply()
	p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 6, Properties: restriction})

	p.review(3, p.planJSON("-replace="+nocAddress)).says("Role `NOC` is still held by `Night`")
	p.review(0, p.planJSON("-replace="+nightAddress)).says("New group `Night`", "Destroyed group `Night`", deviceGroup)
	p.review(0, p.planJSON("-destroy")).says("loses `device/Devices`").omits("gains", "partial")
	p.review(0, p.planJSON("-target="+nocAddress)).says("This plan is partial")

	p.configure(noc, group("Night", nocAddress+".id"), importing("unifiedassurance_role.operator", "4"), role("operator", "Operator", readDevices))
	p.review(0, p.planJSON()).says("Role `Operator`", "`Operators`", "1 user: `operator`", "loses `device/Zones`: read").omits("partial")
}
