package planfile_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/planfile"
	"terraform-provider-unifiedassurance/internal/review/simulate"
	"terraform-provider-unifiedassurance/internal/transport"
)

// These tests use small plans that are written out here. Package acceptance tests the plans of real CLIs.

// convert takes the members of a plan's JSON object, apart from the two that every plan has.
func convert(t *testing.T, members string) (simulate.Plan, error) {
	t.Helper()
	file, err := planfile.Read(strings.NewReader(`{"format_version": "1.2", "planned_values": {}, ` + members + `}`))
	testbed.Must(t, err)
	endpoint, err := transport.ParseEndpoint("https://east.example.com")
	testbed.Must(t, err)
	return file.Plan(endpoint)
}

func resourceChange(resourceType, name, index, change string) string {
	address := "unifiedassurance_" + resourceType + "." + name + index
	return fmt.Sprintf(`{"address": %q, "mode": "managed", "type": "unifiedassurance_%s", "name": %q, "change": {%s}}`, address, resourceType, name, change)
}

func TestRead_ExplainsEachWrongInput(t *testing.T) {
	for input, explanation := range map[string]string{
		" \n":                    "empty",
		"PK\x03\x04":             "binary plan",
		`{"format_version": "1.`: "ends in the middle",
		`password = "hunter2"`:   "not a plan in JSON",
		`{}`:                     "JSON, but not a plan",
		`{"lineage": "x"}`:       "a state",
		`{"@level": "info"} {}`:  "plan -json",
		`{"errored": true}`:      "has failed",
		`{"format_version": "2.0", "planned_values": {}}`:                           "cannot read the plan's format",
		`{"format_version": "1.2", "planned_values": {}, "resource_changes": [{}]}`: "lacks its change",
	} {
		_, err := planfile.Read(strings.NewReader(input))

		testbed.Fails(t, err, explanation, "terraform show -json tfplan")
		testbed.Omits(t, err.Error(), "hunter2")
	}
}

func TestPlan_ComparesTheProvidersEndpoint(t *testing.T) {
	for expression, want := range map[string]struct{ failure, warning string }{
		`{"constant_value": "EAST.example.com:443/api/"}`: {},
		`{"constant_value": "https://west.example.com"}`:  {failure: "https://west.example.com"},
		`{"references": ["var.west"]}`:                    {failure: "https://west.example.com"},
		`{"references": ["var.secret"]}`:                  {failure: "(sensitive)"},
		`{"references": ["var.site"]}`:                    {warning: "does not show the value"},
		`{"references": ["var.environment"]}`:             {warning: "does not show the value"},
		`{"references": ["var.ephemeral"]}`:               {warning: "does not show the value"},
		`{"references": ["var.right"]}`:                   {},
		`{"references": ["local.endpoint"]}`:              {warning: "does not show the value"},
		`{"references": ["each.value"]}`:                  {failure: "several configurations"},
	} {
		t.Run(expression, func(t *testing.T) {
			plan, err := convert(t, `
				"variables": {"west": {"value": "west.example.com"}, "secret": {"value": "hidden.example.com"}, "site": {"value": "east"},
					"environment": {"value": "staging"}, "ephemeral": {"value": null}, "right": {"value": "east.example.com"}},
				"configuration": {
					"provider_config": {"unifiedassurance": {"name": "unifiedassurance", "expressions": {"endpoint": `+expression+`}}},
					"root_module": {"variables": {"secret": {"sensitive": true}},
						"resources": [{"mode": "managed", "type": "unifiedassurance_role", "name": "r", "provider_config_key": "unifiedassurance"}]}}`)

			switch {
			case want.failure != "":
				testbed.Fails(t, err, want.failure, "https://east.example.com")
				testbed.Omits(t, err.Error(), "hidden.example.com")
			case want.warning != "":
				testbed.Must(t, err)
				testbed.Says(t, plan.Warnings[0].Text.Plain(), want.warning)
			default:
				testbed.Must(t, err)
				testbed.Equal(t, "warnings", plan.Warnings, nil)
			}
		})
	}
}

func TestPlan_LeavesTheAssignedGroupOfAnImportedMemberOpen(t *testing.T) {
	drift := resourceChange("user_group_member", "m", "", `"actions": ["update"], "before": {"user_group_id": "4"}`)
	destroy := resourceChange("user_group_member", "m", "", `"actions": ["delete"], "before": {"id": "3", "user_group_id": "1"}`)

	plan, err := convert(t, `"resource_drift": [`+drift+`], "resource_changes": [`+destroy+`]`)

	testbed.Must(t, err)
	testbed.Equal(t, "assigned group", plan.Changes.Members[0].Before.AssignedGroup, 0)
}

func TestPlan_ListsDeferredChanges(t *testing.T) {
	plan, err := convert(t, `"deferred_changes": [{"reason": "instance_count_unknown", "resource_change": {"address": "unifiedassurance_role.r[*]"}}]`)

	testbed.Must(t, err)
	testbed.Equal(t, "deferred", plan.Deferred, []string{"unifiedassurance_role.r[*]"})
}

func TestPlan_IsNotPartialOnlyBecauseABlockHasNoInstance(t *testing.T) {
	change := resourceChange("role", "on", "", `"actions": ["create"], "after": {"name": "On"}`)

	plan, err := convert(t, `"resource_changes": [`+change+`], "configuration": {"root_module": {"resources": [
		{"address": "unifiedassurance_role.off", "mode": "managed", "type": "unifiedassurance_role", "name": "off"}]}}`)

	testbed.Must(t, err)
	testbed.Equal(t, "partial", plan.IsPartial, false)
}
