package planfile_test

import (
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func TestPlan_TracesAnUnknownID(t *testing.T) {
	const existing, created access.ID = 7, -2
	changes := strings.Join([]string{
		resourceChange("role", "r", `["old"]`, `"actions": ["no-op"], "before": {"id": "7"}, "after": {"id": "7"}`),
		resourceChange("role", "r", `["new"]`, `"actions": ["create"], "after": {"name": "New"}, "after_unknown": {"id": true}`),
		resourceChange("user_group", "g", "", `"actions": ["create"], "after": {"name": "G"}, "after_unknown": {"id": true, "role_id": true}`),
		resourceChange("user_group", "other", "", `"actions": ["no-op"], "before": {"id": "5", "role_id": "8"}, "after": {"id": "5", "role_id": "8"}`),
		resourceChange("user_group", "elsewhere", "", `"actions": ["create"], "after": {"role_name": "API"}, "after_unknown": {"role_id": true}`),
	}, ",")
	const newRole = `"unifiedassurance_role.r[\"new\"].id", "unifiedassurance_role.r[\"new\"]", "unifiedassurance_role.r"`

	// A nil result means that the ID may be any record.
	for references, want := range map[string][]access.ID{
		newRole:                     {created},
		newRole + `, "var.unset"`:   {created},
		newRole + `, "count.index"`: {created},
		newRole + `, "each.value"`:  {created, 1, 3},
		newRole + `, "data.unifiedassurance_role.stock.id"`:   {created, 4},
		newRole + `, "unifiedassurance_user_group.other"`:     {created, 8},
		`"unifiedassurance_role.r"`:                           {existing, created},
		`"unifiedassurance_role.r[\"new\"].name"`:             nil,
		newRole + `, "var.set"`:                               nil,
		newRole + `, "var.set", "var.unset"`:                  nil,
		newRole + `, "local.other"`:                           nil,
		newRole + `, "module.missing.id"`:                     nil,
		newRole + `, "unifiedassurance_user_group.elsewhere"`: nil,
		newRole + `, "unifiedassurance_role.r[\"old\"].name"`: nil,
		newRole + `, "unifiedassurance_user_group.other.id"`:  nil,
		newRole + `, "data.external.lookup.result"`:           nil,
	} {
		plan, err := convert(t, `"resource_changes": [`+changes+`],
			"variables": {"set": {"value": "1"}, "unset": {"value": null}},
			"prior_state": {"values": {"root_module": {"resources": [
				{"address": "data.unifiedassurance_role.stock", "mode": "data", "type": "unifiedassurance_role", "name": "stock", "values": {"id": "4"}},
				{"address": "data.external.lookup", "mode": "data", "type": "external", "name": "lookup", "values": {"id": "-"}}]}}},
			"configuration": {"root_module": {"resources": [
				{"mode": "managed", "type": "unifiedassurance_user_group", "name": "elsewhere", "provider_config_key": "unifiedassurance.west"},
				{"mode": "managed", "type": "unifiedassurance_user_group", "name": "g",
					"for_each_expression": {"constant_value": {"team": [1, "3", "text"]}},
					"expressions": {"role_id": {"references": [`+references+`]}}}]}}`)

		testbed.Must(t, err)
		target := plan.Changes.Groups[0].After.Role
		testbed.Equal(t, references, target, simulate.Reference{UnknownAttribute: "role_id", PossibleIDs: want, Prerequisites: target.Prerequisites})
	}
}

func TestPlan_TracesAnUnknownIDThroughAModulesVariable(t *testing.T) {
	const created access.ID = -1
	const changes = `
		{"address": "module.m.unifiedassurance_role.r", "module_address": "module.m", "mode": "managed", "type": "unifiedassurance_role", "name": "r",
			"change": {"actions": ["create"], "after": {"name": "R"}, "after_unknown": {"id": true}}},
		{"address": "module.m.unifiedassurance_user_group.g", "module_address": "module.m", "mode": "managed", "type": "unifiedassurance_user_group", "name": "g",
			"change": {"actions": ["create"], "after": {"name": "G"}, "after_unknown": {"id": true, "role_id": true}}}`

	// A nil result means that the ID may be any record.
	for variable, want := range map[string][]access.ID{"unset": {created}, "with_default": nil, "passed": nil, "undeclared": nil} {
		plan, err := convert(t, `"resource_changes": [`+changes+`],
			"configuration": {"root_module": {"module_calls": {"m": {
				"expressions": {"passed": {"constant_value": "1"}},
				"module": {
					"variables": {"unset": {}, "with_default": {"default": "1"}, "passed": {}},
					"resources": [{"mode": "managed", "type": "unifiedassurance_user_group", "name": "g",
						"expressions": {"role_id": {"references": ["unifiedassurance_role.r.id", "var.`+variable+`"]}}}]}}}}}`)

		testbed.Must(t, err)
		testbed.Equal(t, variable, plan.Changes.Groups[0].After.Role.PossibleIDs, want)
	}
}

func TestPlan_AnUnknownNameMayBeAnyRecord(t *testing.T) {
	group := resourceChange("user_group", "g", "", `"actions": ["create"], "after": {"name": "G"}, "after_unknown": {"role_id": true, "role_name": true}`)

	plan, err := convert(t, `"resource_changes": [`+group+`]`)

	testbed.Must(t, err)
	testbed.Equal(t, "role", plan.Changes.Groups[0].After.Role, simulate.Reference{UnknownAttribute: "role_name"})
}
