package base_test

import (
	"context"
	"errors"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/provider/base"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func permissions(key string, flags map[string]attr.Value) types.Map {
	return types.MapValueMust(base.FlagsType, map[string]attr.Value{key: types.MapValueMust(types.BoolType, flags)})
}

func TestExpandPermissions_SeparatesUnknownFlags(t *testing.T) {
	expanded, err := base.ExpandPermissions(permissions("a/B", map[string]attr.Value{
		"create": types.BoolNull(), "read": types.BoolValue(true), "update": types.BoolUnknown(), "delete": types.BoolValue(false),
	}))

	testbed.Must(t, err)
	testbed.Equal(t, "permissions", expanded, base.Permissions{
		Granted: testbed.Grants(sandbox.Grants{"a/B": "r"}),
		Unknown: testbed.Grants(sandbox.Grants{"a/B": "u"}),
	})
}

func TestFlattenPermissions_KeepsFalseFlagsButNotRevokedOnes(t *testing.T) {
	previous := permissions("a/B", map[string]attr.Value{"read": types.BoolValue(true), "update": types.BoolValue(false), "delete": types.BoolValue(false)})

	flattened := base.FlattenPermissions(testbed.Grants(sandbox.Grants{"a/B": "d"}), previous)

	testbed.Equal(t, "permissions", flattened.String(), `{"a/B":{"delete":true,"update":false}}`)
}

func TestLocator_PointsEachProblemAtItsAttribute(t *testing.T) {
	var diags diag.Diagnostics
	err := errors.Join(access.Problemf("Unknown permission", "No such key.").OnKey("a/B"), errors.New("connection lost"))

	base.AtFields(access.FieldPermissions).AddError(&diags, "Could not update the role", err)

	testbed.Equal(t, "diagnostics", len(diags), 2)
	located, _ := diags[0].(diag.DiagnosticWithPath)
	testbed.Equal(t, "path", located.Path().String(), `permissions["a/B"]`)
	testbed.Equal(t, "summary of an error that has none", diags[1].Summary(), "Could not update the role")
}

func TestReferencePlan_KeepsTheIDOnlyWhileTheNameMeansTheSameRecord(t *testing.T) {
	state := base.Reference{ID: types.StringValue("4"), Name: types.StringValue("Operator")}

	for name, test := range map[string]struct {
		configured string
		planned    base.PlannedRecord
		wantID     types.String
		wantTarget access.ID
		wantError  string
	}{
		"the same name":             {configured: "Operator", wantID: state.ID, wantTarget: 4},
		"another existing name":     {configured: "API", wantID: types.StringUnknown(), wantTarget: 3},
		"a name that is planned":    {configured: "New", planned: base.PlannedRecord{Name: "New"}, wantID: types.StringUnknown()},
		"a record that is replaced": {configured: "Operator", planned: base.PlannedRecord{Name: "Operator"}, wantID: types.StringUnknown()},
		"a misspelt name":           {configured: "Operater", wantID: types.StringUnknown(), wantError: `Did you mean "Operator"?`},
	} {
		t.Run(name, func(t *testing.T) {
			var diags diag.Diagnostics
			client := &base.Client{Session: testbed.New(t).NewRun()}
			client.Shared.RecordPlanned(access.RoleKind, test.planned)

			planned := base.RoleReference.Plan(t.Context(), &diags, client, base.Reference{Name: types.StringValue(test.configured)}, state)

			testbed.Equal(t, "ID", planned.ID, test.wantID)
			testbed.Equal(t, "target", planned.Target, test.wantTarget)
			testbed.Equal(t, "failed", diags.HasError(), test.wantError != "")
			if diags.HasError() {
				testbed.Says(t, diags[0].Detail(), test.wantError)
			}
		})
	}
}

// privateState stands in for the framework's private state.
type privateState map[string][]byte

func (p privateState) GetKey(_ context.Context, key string) ([]byte, diag.Diagnostics) {
	return p[key], nil
}

func (p privateState) SetKey(_ context.Context, key string, value []byte) diag.Diagnostics {
	p[key] = value
	return nil
}

func TestNameForDestroy_PrefersTheNameThatThePlanRead(t *testing.T) {
	private := privateState{"seen": []byte(`{"server":"https://a","name":"Old","names_for_destroy":{"role":"New"}}`)}

	testbed.Equal(t, "role", base.NameForDestroy(t.Context(), private, access.RoleKind, "Old"), "New")
	testbed.Equal(t, "group", base.NameForDestroy(t.Context(), private, access.GroupKind, "In state"), "In state")
}
