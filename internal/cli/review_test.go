package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"terraform-provider-unifiedassurance/internal/cli"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// savePlan writes a plan that changes the group Operators, and returns the file's path.
func savePlan(t *testing.T, action, after string) string {
	plan := fmt.Sprintf(`{"format_version": "1.2", "planned_values": {}, "resource_changes": [
		{"address": "unifiedassurance_user_group.g", "mode": "managed", "type": "unifiedassurance_user_group", "name": "g", "change": {
			"actions": [%q], "before": {"id": "3", "name": "Operators", "role_id": "4"}, "after": %s}}]}`, action, after)
	path := filepath.Join(t.TempDir(), "plan.json")
	testbed.Must(t, os.WriteFile(path, []byte(plan), 0o600))
	return path
}

func consoleFor(bed *testbed.Bed) cli.Console {
	environment := map[string]string{
		"UNIFIEDASSURANCE_ENDPOINT":    bed.URL,
		"UNIFIEDASSURANCE_USERNAME":    sandbox.Username,
		"UNIFIEDASSURANCE_PASSWORD":    sandbox.Password,
		"UNIFIEDASSURANCE_MAX_RETRIES": "0",
	}
	return cli.Console{Getenv: func(variable string) string { return environment[variable] }}
}

func TestReview_FailedReadGivesAnErrorOrTheSameReport(t *testing.T) {
	bed := testbed.New(t, dialects.ListRowsAbsent, dialects.RowsCatalogue)
	command := "review -forbid AAA/Roles:update " + savePlan(t, "update", `{"id": "3", "name": "Operators", "role_id": "1"}`)
	status, report, _ := run(t, consoleFor(bed), command)
	testbed.Equal(t, "status", status, 3)
	testbed.Says(t, report, "gained through `Operators`", "`operator`")
	requireErrorOrSameReport(t, bed, command)
}

// requireErrorOrSameReport breaks each of a command's reads in turn.
func requireErrorOrSameReport(t *testing.T, bed *testbed.Bed, command string) {
	bed.TakeRequests()
	_, want, _ := run(t, consoleFor(bed), command)
	paths := map[string]int{}
	for _, request := range bed.TakeRequests() {
		paths[request.Path]++
	}
	for path, count := range paths {
		for position := range count {
			bed.Inject(sandbox.Fault{Effect: sandbox.Page, Path: path, Skip: position})
			status, report, complaints := run(t, consoleFor(bed), command)
			bed.ClearFaults()

			if status == 1 {
				testbed.Says(t, complaints, "could not read the server's")
				testbed.Equal(t, "the report beside an error", report, "")
			} else {
				testbed.Equal(t, "the report after a failure of "+path, report, want)
			}
		}
	}
}

func TestReview_FindsAGroupsMembersIfTheAccountMayNotReadUsers(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("status=403,path=" + sandbox.UsersPath)

	status, report, _ := run(t, consoleFor(bed), "review "+savePlan(t, "delete", "null"))

	testbed.Equal(t, "status", status, 3)
	testbed.Says(t, report, "`Operators` may have members")
}
