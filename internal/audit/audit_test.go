package audit_test

import (
	"encoding/json"
	"io"
	"strings"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/audit"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	admins access.ID = iota + 1
	day

	deviceGroup = access.DeviceGroupProperty
)

// newServer has ana in Admins, and bo and cy in Day. Each group holds the role that has the same ID.
func newServer() access.Snapshot {
	watching := testbed.Grants(sandbox.Grants{"device/Devices": "r"})
	return access.Snapshot{
		Server: "https://assurance.example.com",
		Offers: testbed.Grants(sandbox.Grants{"global/SUPER": "", "AAA/Roles": "crud", "device/Devices": "crud"}),
		Roles: map[access.ID]access.Role{
			admins: {ID: admins, Name: "Admin", Grants: testbed.Grants(sandbox.Grants{"AAA/Roles": "ru"})},
			day:    {ID: day, Name: "NOC", Grants: watching},
			3:      {ID: 3, Name: "Old NOC", Grants: watching},
		},
		Groups: map[access.ID]access.Group{
			admins: {ID: admins, Name: "Admins", RoleID: admins, Properties: access.Properties{}},
			day:    {ID: day, Name: "Day", RoleID: day, Properties: access.Properties{deviceGroup: "4"}},
		},
		Users: map[access.ID]access.User{
			1: {ID: 1, Username: "ana", Group: admins},
			2: {ID: 2, Username: "bo", Group: day},
			3: {ID: 3, Username: "cy", Group: day},
		},
	}
}

func run(t *testing.T, server access.Snapshot, options audit.Options) *audit.Report {
	t.Helper()
	report, err := audit.Audit(server, options)
	testbed.Must(t, err)
	return &report
}

func withPolicy(t *testing.T, text string) audit.Options {
	rules, err := policy.Decode(text)
	testbed.Must(t, err)
	return audit.Options{Policy: &rules, Now: time.Date(2027, time.January, 1, 0, 0, 0, 0, time.UTC)}
}

func written(t *testing.T, write func(io.Writer) error) string {
	var text strings.Builder
	testbed.Must(t, write(&text))
	return text.String()
}

func TestMarkdown_ReportsBreachesByCauseAndRolesToTidy(t *testing.T) {
	text := written(t, run(t, newServer(), withPolicy(t, `rules: [{ name: R, forbid: ["*"], only_groups: [Day] }]`)).WriteMarkdown)

	testbed.Says(t, text, "- 2 users have `device/Devices` (read), through group `Day` and role `NOC`: `bo`, `cy`. `- { group: Day }`",
		"- No group holds: `Old NOC`", "- Equal permissions: `NOC`, `Old NOC`", "- Restrictions: none - People")
	testbed.Omits(t, text, "User `ana`", "all data")
}

func TestAudit_WarnsOfAnExceptionThatNobodyNeeds(t *testing.T) {
	report := run(t, newServer(), withPolicy(t, `
rules:
  - name: R
    forbid: [AAA/Roles]
    except:
      - { user: ana }
      - { user: bo }
      - { user: cy, until: 2027-01-31 }`))

	testbed.Equal(t, "warnings", len(report.Warnings), 1)
	testbed.Says(t, report.Warnings[0].Plain(), "Line 7", `"bo"`, "needed by nobody")
}

func TestAudit_DoesNotPassWhatItCannotSee(t *testing.T) {
	const rules = "rules: [{ name: A, forbid: [global/SUPER] }, { name: B, require_restriction: " + deviceGroup + ", except: [{ group: Admins }] }]"
	for want, spoil := range map[string]func(access.Snapshot){
		"whose group is missing": func(s access.Snapshot) { delete(s.Groups, day) },
		"whose role is missing":  func(s access.Snapshot) { delete(s.Roles, day) },
		"in an unknown shape":    func(s access.Snapshot) { s.Groups[day] = access.Group{ID: day, Name: "Day", RoleID: day} },
	} {
		server := newServer()
		spoil(server)

		report := run(t, server, withPolicy(t, rules))

		testbed.Equal(t, "breaches", len(report.Breaches), 0)
		testbed.Says(t, report.Unjudged[0].Plain(), `cannot be judged for "bo" and "cy"`, want)
		testbed.Says(t, written(t, report.WriteCSV), "(unknown)")
	}
}

func TestAudit_IgnoresHiddenPermissionsOnlyIfThePolicySaysSo(t *testing.T) {
	server := newServer()
	server.IsPadded = true
	const noSuper = "rules: [{ name: R, forbid: [global/SUPER], except: [{ group: Admins }] }]\n"

	testbed.Says(t, run(t, server, withPolicy(t, noSuper)).Unjudged[0].Plain(), "ignore_hidden_permissions: true")

	report := run(t, server, withPolicy(t, noSuper+"ignore_hidden_permissions: true"))
	testbed.Equal(t, "unjudged rules and warnings", len(report.Unjudged)+len(report.Warnings), 0)
	testbed.Says(t, written(t, report.WriteMarkdown), "The policy sets `ignore_hidden_permissions`")
	testbed.Says(t, written(t, report.WriteJSON), "The policy sets ignore_hidden_permissions")
}

func TestAudit_NarrowsThePeople(t *testing.T) {
	usernames := func(filter audit.Filter) (names []string) {
		rows := strings.Split(strings.TrimSpace(written(t, run(t, newServer(), audit.Options{Filter: filter}).WriteCSV)), "\n")
		for _, row := range rows[1:] {
			names = append(names, strings.Split(row, ",")[0])
		}
		return names
	}

	testbed.Equal(t, "by user", usernames(audit.Filter{Users: []string{"ANA", "cy"}}), []string{"ana", "cy"})
	testbed.Equal(t, "by group", usernames(audit.Filter{Groups: []string{"Day"}}), []string{"bo", "cy"})
	testbed.Equal(t, "by both", usernames(audit.Filter{Users: []string{"ana", "cy"}, Groups: []string{"Day"}}), []string{"cy"})

	_, err := audit.Audit(newServer(), audit.Options{Filter: audit.Filter{Users: []string{"anna"}}})
	testbed.Fails(t, err, `Did you mean "ana"`)
	_, err = audit.Audit(newServer(), audit.Options{Filter: audit.Filter{Groups: []string{"Dey"}}})
	testbed.Fails(t, err, `Did you mean "Day"`)
}

func TestAudit_SinceSaysWhoWentFromWhatToWhat(t *testing.T) {
	earlier, err := audit.ReadEarlier(strings.NewReader(written(t, run(t, newServer(), audit.Options{}).WriteJSON)))
	testbed.Must(t, err)
	server := newServer()
	testbed.Says(t, written(t, run(t, server, audit.Options{Since: earlier}).WriteMarkdown), "Nobody's entry has changed")

	server.Users[2] = access.User{ID: 2, Username: "bo", Group: admins}
	server.Users[3] = access.User{ID: 3, Username: "di", Group: day}
	report := run(t, server, audit.Options{Since: earlier})

	testbed.Says(t, written(t, report.WriteMarkdown),
		"- `bo` went from `Day` (role `NOC`) to `Admins` (role `Admin`); restrictions went from `"+deviceGroup+"` = `4` to none; "+
			"gained `AAA/Roles` (read, update); lost `device/Devices` (read)",
		"- `cy` is gone or renamed, from `Day`", "- `di` is new, in `Day`")
	type side struct{ Role string }
	type change struct {
		Username      string
		Before, After *side
	}
	var decoded struct{ Changes []change }
	text := written(t, report.WriteJSON)
	testbed.Must(t, json.Unmarshal([]byte(text), &decoded))
	testbed.Equal(t, "changes", decoded.Changes, []change{{"bo", &side{"NOC"}, &side{"Admin"}}, {"cy", &side{"NOC"}, nil}, {"di", nil, &side{"NOC"}}})

	gone := written(t, run(t, server, audit.Options{Since: earlier, Filter: audit.Filter{Users: []string{"cy"}}}).WriteMarkdown)
	testbed.Says(t, gone, "`cy` is gone")
	testbed.Omits(t, gone, "`bo`")

	for refused, want := range map[string]string{text: "narrowed", `{"format_version": "1", "server": "x"}`: "not a whole JSON report", text[:200]: "not a whole JSON report"} {
		_, err = audit.ReadEarlier(strings.NewReader(refused))
		testbed.Fails(t, err, want)
	}
}

func TestCSV_HasNoFormulaForASpreadsheetThatSplitsAtSemicolons(t *testing.T) {
	for name, want := range map[string]string{"x;=1+1": "x;'=1+1", "x; @a": "x;' @a", `x;"+1`: `x;'""+1`, "x\n-1": "x\n'-1", "a-b;c": "a-b;c"} {
		server := newServer()
		server.Groups[day] = access.Group{ID: day, Name: name, RoleID: day}

		testbed.Says(t, written(t, run(t, server, audit.Options{}).WriteCSV), want)
	}
}
