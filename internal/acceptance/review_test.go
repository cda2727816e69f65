package acceptance

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// planJSON saves a plan, and returns what show -json prints of it.
func (p *project) planJSON(args ...string) string {
	p.t.Helper()
	p.run(append([]string{"plan", "-out=saved"}, args...)...)
	return p.run("show", "-json", "saved").text
}

func (p *project) reviewStatus(input string, args ...string) (status int, output printed) {
	command := exec.CommandContext(p.t.Context(), tools.Provider, append([]string{"review"}, args...)...)
	command.Env, command.Stdin = p.Env, strings.NewReader(input)
	text, _ := command.CombinedOutput() // the status tells
	return command.ProcessState.ExitCode(), printed{p.t, string(text)}
}

func (p *project) review(want int, input string, args ...string) printed {
	p.t.Helper()
	status, output := p.reviewStatus(input, args...)
	testbed.Equal(p.t, "the status of a review that printed "+output.text, status, want)
	return output
}

func (p *project) report(input string) (report review.Report) {
	_, output := p.reviewStatus(input, "-json")
	if err := json.Unmarshal([]byte(output.text), &report); err != nil {
		p.t.Fatalf("%v:\n%s", err, output.text)
	}
	return report
}

func TestReviewFollowsUnknownIDsThroughModules(t *testing.T) {
	p := newProject(t)
	p.addUsers("ana")
	testbed.Must(t, os.CopyFS(p.Dir, fstest.MapFS{
		"role/main.tf":  {Data: []byte(tfcli.RequiredProviders + role("r", "Admin", `"AAA/Roles" = { update = true }`) + `output "id" { value = unifiedassurance_role.r.id }`)},
		"group/main.tf": {Data: []byte(tfcli.RequiredProviders + "variable \"role\" {}\n" + block("user_group", "g", "name = \"Night\"\nrole_id = var.role") + `output "id" { value = unifiedassurance_user_group.g.id }`)},
	}))
	p.configure(`module "role" { source = "./role" }`, "module \"group\" {\nsource = \"./group\"\nrole = module.role.id\n}", members("m", "module.group.id", "ana")).run("get")
	plan := p.planJSON()
	p.TakeRequests()
	p.review(3, plan, "-forbid", "AAA/Roles:update").says("From `Operators` to `Night`, 1 user: `ana`", "gains `AAA/Roles`: update").omits("Unknown", sandbox.UserPassword)
	p.review(0, plan, "-forbid", "AAA/Roles:delete", "-forbid", "global/SUPER")
	p.review(1, plan, "-forbid", "AAA/Role").says(`Did you mean "AAA/Roles"`)
	testbed.Equal(t, "writes", p.Writes(), 0)

	p.Break("status=403,path=" + sandbox.UsersPath)
	testbed.Equal(t, "users", p.report(plan).Changes[0].Users, nil)
}

func TestReviewJudgesByEveryCandidate(t *testing.T) {
	p := newProject(t)
	roles := block("role", "r", "for_each = { a = \"device/Zones\", b = \"AAA/Roles\" }\nname = each.key\npermissions = { (each.value) = { read = true } }")
	holding := func(roleID string) string {
		return p.configure(roles, `locals { id = unifiedassurance_role.r["a"].id }`, block("user_group", "g", "for_each = toset([\"a\"])\nname = each.key\nrole_id = "+roleID)).planJSON()
	}
	plan := holding("unifiedassurance_role.r[each.key].id")
	p.review(3, plan, "-forbid", "AAA/Roles").says("cannot be ruled out", "one of 2").omits("gains")
	p.review(0, plan, "-forbid", "AAA/Tenant")
	p.review(0, holding(`unifiedassurance_role.r["a"].id`), "-forbid", "AAA/Roles").says("gains `device/Zones`")
	plan = holding("local.id")
	p.review(3, plan, "-forbid", "AAA/Tenant").says("does not show where it comes from")
	p.review(0, plan)
}

func TestReviewTakesFilesAsPeopleSaveThem(t *testing.T) {
	p := newProject(t)
	p.configure(noc, block("user_group", "g", "name = sensitive(\"Hush\")\nrole_id = 1\nproperties = { RestrictiveDeviceGroupID = sensitive(\"4711\") }"),
		block("user_group", "h", "name = \"@all `|\\n# x\"\nrole_id = 2"))
	plan := p.planJSON()
	want := p.review(0, plan).says("(sensitive)", "`@all \\u0060|\\u000a# x`").omits("Hush", "4711").text
	p.review(0, plan, "-json").omits("Hush", "4711")
	var pretty bytes.Buffer
	testbed.Must(t, json.Indent(&pretty, []byte(plan), "", "  "))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(pretty.String(), "\n", "\r\n"))
	testbed.Must(t, err)
	for _, saved := range []string{"\ufeff" + plan, wide} {
		testbed.Equal(t, "review", p.review(0, saved).text, want)
	}

	binary, stream := read(t, filepath.Join(p.Dir, "saved")), p.run("plan", "-json").text
	p.apply()
	for input, says := range map[string]string{
		binary: "binary plan", stream: "plan -json", "": "empty", plan[:len(plan)/2]: "middle", p.run("show", "-json").text: "a state",
		read(t, filepath.Join(p.Dir, "terraform.tfstate")): "a state", `{"format_version":"1.2","planned_values":{},"errored":true}`: "has failed",
	} {
		p.review(1, input).says(says, "terraform show -json tfplan")
	}

	plan = p.planJSON()
	p.Edit("NOC", func(r *sandbox.Role) { r.Name = "Stranger" })
	p.review(1, plan).says("does not fit this server")
	p.configure(noc, `provider "unifiedassurance" { alias = "b" }`, block("role", "b", "provider = unifiedassurance.b\nname = \"B\"\npermissions = {}"))
	p.review(1, p.planJSON()).says("several configurations")
}

func TestReviewNamesALockout(t *testing.T) {
	p := newProject(t)
	p.review(0, p.configure(members("m", "3", "api")).planJSON()).says("Lock-out", "loses `AAA/Roles`: read, update")
}

func TestReviewOfReplacementsAndImports(t *testing.T) {
	p := newProject(t).configure(noc, group("Night", nocAddress+".id"))
	p.apply()
	p.SaveGroup(sandbox.Group{ID: 4, Name: "Night", RoleID: 6, Properties: restriction})
	p.review(3, p.planJSON("-replace="+nocAddress)).says("Role `NOC` is still held by `Night`")
	p.review(0, p.planJSON("-replace="+nightAddress)).says("New group `Night`", "Destroyed group `Night`", deviceGroup)
	p.review(0, p.planJSON("-destroy")).says("loses `device/Devices`").omits("gains")
	p.configure(noc, group("Night", nocAddress+".id"), importing("unifiedassurance_role.operator", "4"), role("operator", "Operator", readDevices))
	p.review(0, p.planJSON()).says("Group `Operators`, 1 user: `operator`", "loses `device/Zones`: read")
}

func TestReviewGuessesNoUnknownValue(t *testing.T) {
	p := newProject(t)
	p.SaveGroup(sandbox.Group{ID: 3, Name: "Operators", RoleID: 4, Properties: restriction})
	plan := p.configure(`resource "terraform_data" "later" { input = "x" }`,
		block("role", "r", "name = \"R\"\npermissions = jsondecode(terraform_data.later.output)"),
		block("user_group", "g", "name = \"G\"\nrole_id = unifiedassurance_role.r.id\nproperties = { RestrictiveDeviceGroupID = terraform_data.later.output }"),
		members("m", "unifiedassurance_user_group.g.id", "operator")).planJSON()
	p.review(0, plan).says("2 unknowns", "after apply: permissions", "after apply: properties").omits("loses", "no longer")
	p.review(3, plan, "-forbid", "AAA/Roles:update").says("cannot be ruled out")
}

func TestReviewFollowsALookupThatWaitsForTheApply(t *testing.T) {
	p := newProject(t)
	plan := p.configure(noc, "data \"unifiedassurance_role\" \"later\" {\nname = \"API\"\ndepends_on = ["+nocAddress+"]\n}", group("Night", "data.unifiedassurance_role.later.id")).planJSON()
	p.review(3, plan, "-forbid", "AAA/Roles:update").says("gained through `Night`").omits("Unknown")
}
