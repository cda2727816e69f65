package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const deviceGroup = "RestrictiveDeviceGroupID"

func saveFile(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "policy.yaml")
	testbed.Must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// newAuditedServer adds three regions to the stock contents. Each holds a role that may delete devices.
func newAuditedServer(t *testing.T, dialect ...dialects.Answer) *testbed.Bed {
	bed := testbed.New(t, dialect...)
	role := bed.SaveRole(sandbox.Role{Name: "NOC", Grants: sandbox.Grants{"device/Devices": "rd"}})
	region := func(name, devices string) int {
		return bed.SaveGroup(sandbox.Group{Name: name, RoleID: role, Properties: sandbox.Restricted(map[string]string{deviceGroup: devices})})
	}
	east, west := region("=East", "4"), region("West", "7")
	region("Everywhere", "1")
	bed.SaveUser(sandbox.User{Username: "李", FullName: "=cmd()", Group: east, Subgroups: []int{west}})
	bed.SaveUser(sandbox.User{Username: "bo", FullName: `Bo "B", Jr`, Group: west, Subgroups: []int{sandbox.OperatorsGroup}, Disabled: true})
	return bed
}

func TestAudit_CSVIsTheSameInEveryDialect(t *testing.T) {
	const want = "\ufeffusername,full_name,enabled,user_group,role,subgroups,restrictions,permissions\n" +
		`bo,"Bo ""B"", Jr",false,West,NOC,Operators,,"device/Devices:read,delete"` + "\n" +
		`李,'=cmd(),true,'=East,NOC,West,"RestrictiveDeviceGroupID=4,7","device/Devices:read,delete"` + "\n"

	testbed.EachDialect(t, 3, func(t *testing.T, dialect dialects.Dialect) {
		bed := newAuditedServer(t, dialect...)
		bed.RemoveUser(1)

		status, out, _ := run(t, consoleFor(bed), "audit -format csv -permission device/Devices:delete")

		testbed.Equal(t, "status", status, 0)
		testbed.Equal(t, "report", out, want)
		testbed.Equal(t, "writes", bed.Writes(), 0)
	})
}

const regionPolicy = `
rules:
  - name: Regions
    require_restriction: RestrictiveDeviceGroupID
    except: [{ group: Administrators }, { user: api }, { user: operator }, { user: gone }]
`

func TestAudit_FindsBreachesThroughSubgroupsAndEmptyGroups(t *testing.T) {
	bed := newAuditedServer(t)
	command := "audit -policy " + saveFile(t, regionPolicy)

	status, out, complaints := run(t, consoleFor(bed), command+" -format json")

	testbed.Equal(t, "status", status, 3)
	testbed.Says(t, complaints, `"gone"`, "names nobody")
	type violation struct {
		Rule      string
		User      *string
		UserGroup string `json:"user_group"`
	}
	var report struct {
		Violations []violation
		Users      []struct{ Username string }
	}
	testbed.Must(t, json.Unmarshal([]byte(out), &report))
	testbed.Equal(t, "violations", report.Violations, []violation{{"Regions", new("bo"), "West"}, {"Regions", nil, "Everywhere"}})
	testbed.Equal(t, "users", len(report.Users), 5)

	_, out, _ = run(t, consoleFor(bed), command)
	breaches, groups, _ := strings.Cut(out, "## Groups")
	testbed.Says(t, breaches, "`bo` (disabled)", "subgroup `Operators`", "`- { user: bo }`", "`- { group: Everywhere }`")
	testbed.Says(t, groups, "### `=East` - Role: `NOC` - Restrictions: `RestrictiveDeviceGroupID` = `4`", "### `Publisher`")

	status, _, complaints = run(t, consoleFor(bed), command+" -format csv")
	testbed.Equal(t, "status", status, 3)
	testbed.Says(t, complaints, `User "bo"`)
}

func TestAudit_DoesNotExceptASecondGroupOfAnExceptedName(t *testing.T) {
	bed := testbed.New(t)
	command := "audit -policy " + saveFile(t, "rules: [{ name: R, forbid: [global/SUPER], except: [{ group: Administrators }] }]")
	status, _, _ := run(t, consoleFor(bed), command)
	testbed.Equal(t, "status", status, 0)

	bed.SaveUser(sandbox.User{Username: "eve", Group: bed.AddGroup("Administrators", 1)})
	status, out, _ := run(t, consoleFor(bed), command)

	testbed.Equal(t, "status", status, 3)
	testbed.Says(t, out, "User `eve` has `global/SUPER`", "several have that name")
}

func TestPolicy_ThatCannotBeJudgedFailsBothCommands(t *testing.T) {
	usersWith := func(fields string) sandbox.Fault {
		body := `{"success": true, "total": 1, "data": [{"UserID": 9, "UserName": "cy", "AccountStatus": 1, ` + fields + `}]}`
		return sandbox.Fault{Effect: sandbox.Page, Path: sandbox.UsersPath, Body: body}
	}
	const restricted = "require_restriction: " + deviceGroup + ", except: [{ group: Administrators }, { group: API Users }, { group: Operators }]"

	for name, test := range map[string]struct {
		rule, says string
		fault      sandbox.Fault
	}{
		"a misspelt permission": {rule: "forbid: [AAA/Role]", says: `Did you mean "AAA/Roles"`},
		"a misspelt package":    {rule: `forbid: ["AAB/*"]`, says: `Did you mean "AAA"`},
		"a misspelt property":   {rule: "require_restriction: RestrictiveDeviceGroupId", says: `Did you mean "` + deviceGroup},
		"users that are denied": {restricted, "may not read", sandbox.Fault{Effect: sandbox.Refuse, Status: 403, Path: sandbox.UsersPath}},
		"an unreadable group":   {restricted, "the group of", usersWith(`"UserGroup": "East"`)},
		"unreadable subgroups":  {restricted, "unknown shape", usersWith(`"UserGroup": {"id": 4}, "Subgroups": "1,2"`)},
	} {
		t.Run(name, func(t *testing.T) {
			bed := testbed.New(t)
			bed.SaveGroup(sandbox.Group{Name: "East", RoleID: 2, Properties: sandbox.Restricted(map[string]string{deviceGroup: "4"})})
			if test.fault.Path != "" {
				bed.Inject(test.fault)
			}
			path := saveFile(t, "rules: [{ name: R, "+test.rule+" }]")
			plan := savePlan(t, "no-op", `{"id": "3", "name": "Operators", "role_id": "4"}`)

			for _, command := range []string{"audit -policy " + path, fmt.Sprint("review -policy ", path, " ", plan)} {
				status, _, complaints := run(t, consoleFor(bed), command)
				testbed.Equal(t, "status of "+command, status, 1)
				testbed.Says(t, complaints, test.says)
			}
		})
	}
}

func TestAudit_JudgesAServerThatIsTooOldForSubgroups(t *testing.T) {
	bed := newAuditedServer(t)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Path: sandbox.UsersPath,
		Body: `{"success": true, "total": 1, "data": [{"UserID": 9, "UserName": "cy", "AccountStatus": 1, "UserGroup": {"id": 5}}]}`})

	_, out, _ := run(t, consoleFor(bed), "audit -format csv")

	testbed.Says(t, out, "cy,,true,West,NOC,,RestrictiveDeviceGroupID=7,")
}

func TestAudit_DoesNotClearAPermissionThatTheServerHides(t *testing.T) {
	bed := testbed.New(t, dialects.RowsCatalogue)
	for _, flags := range []string{"-permission global/SUPER", "-policy " + saveFile(t, "rules: [{ name: R, forbid: [global/SUPER] }]")} {
		status, _, complaints := run(t, consoleFor(bed), "audit "+flags)

		testbed.Equal(t, "status", status, 1)
		testbed.Says(t, complaints, "does not show which roles have")
	}
}

func TestAudit_FailedReadGivesAnErrorOrTheSameReport(t *testing.T) {
	bed := newAuditedServer(t, dialects.ListRowsAbsent)
	requireErrorOrSameReport(t, bed, "audit -policy "+saveFile(t, regionPolicy))
}

func TestAudit_SinceRefusesAnotherServersReportAndCSV(t *testing.T) {
	bed := testbed.New(t)
	_, earlier, _ := run(t, consoleFor(bed), "audit -format json")
	command := "audit -since " + saveFile(t, earlier)

	status, _, _ := run(t, consoleFor(bed), command)
	testbed.Equal(t, "status", status, 0)
	status, _, complaints := run(t, consoleFor(testbed.New(t)), command)
	testbed.Equal(t, "status", status, 1)
	testbed.Says(t, complaints, "another server")
	_, _, complaints = run(t, consoleFor(bed), command+" -format csv")
	testbed.Says(t, complaints, "no CSV form")
}

func TestReview_LooksForALockoutOfTheAccountThatWillApply(t *testing.T) {
	bed := testbed.New(t)
	review := func(flags, providerBlock string) (int, string) {
		plan := `{"format_version": "1.2", "planned_values": {}, "variables": {"user": {"value": "administrator"}},
			"configuration": {"provider_config": {"p": {"name": "unifiedassurance", "expressions": {` + providerBlock + `}}},
				"root_module": {"resources": [{"address": "unifiedassurance_user_group.g", "mode": "managed", "type": "unifiedassurance_user_group", "name": "g", "provider_config_key": "p"}]}},
			"resource_changes": [{"address": "unifiedassurance_user_group.g", "mode": "managed", "type": "unifiedassurance_user_group", "name": "g",
				"change": {"actions": ["update"], "before": {"id": "1", "name": "Administrators", "role_id": "1"}, "after": {"id": "1", "name": "Administrators", "role_id": "4"}}}]}`
		status, out, complaints := run(t, consoleFor(bed), "review -policy "+saveFile(t, "rules: []")+flags+" "+saveFile(t, plan))
		return status, out + complaints
	}

	for _, test := range []struct {
		flags, providerBlock string
		status               int
		says                 string
	}{
		{"", "", 0, "reduction"},
		{" -account Administrator", "", 3, "lock-out"},
		{"", `"username": {"constant_value": "Administrator"}`, 3, "lock-out"},
		{"", `"username": {"references": ["var.user"]}`, 3, "lock-out"},
		{" -account api", `"username": {"constant_value": "Administrator"}`, 0, "reduction"},
		{"", `"username": {"references": ["local.user"]}`, 0, "Name the account with `-account`"},
		{" -account Administrato", "", 1, `Did you mean "Administrator"`},
	} {
		status, output := review(test.flags, test.providerBlock)

		testbed.Equal(t, "status of"+test.flags+" "+test.providerBlock, status, test.status)
		testbed.Says(t, output, test.says)
	}
}
