package provider_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/provider"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

var dataSources = map[string]string{
	roleType: `{"name":"Operator"}`, roleType + "s": `{"permission":"device/Zones"}`, "unifiedassurance_permissions": `{}`,
	groupType: `{"name":"Operators"}`, groupType + "s": `{}`,
}

func summaries(diagnostics []*tfprotov6.Diagnostic) (all string) {
	for _, d := range diagnostics {
		all += d.Summary + "\n"
	}
	return all
}

func (s session) apply(typeName, prior, planned string) *tfprotov6.ApplyResourceChangeResponse {
	resp, err := s.ApplyResourceChange(s.t.Context(), &tfprotov6.ApplyResourceChangeRequest{TypeName: typeName, PriorState: value(prior), PlannedState: value(planned), Config: value(planned)})
	testbed.Must(s.t, err)
	return resp
}

func (s session) refresh(typeName, state string) *tfprotov6.ReadResourceResponse {
	resp, err := s.ReadResource(s.t.Context(), &tfprotov6.ReadResourceRequest{TypeName: typeName, CurrentState: value(state)})
	testbed.Must(s.t, err)
	return resp
}

func (s session) readData(typeName, config string) *tfprotov6.ReadDataSourceResponse {
	resp, err := s.ReadDataSource(s.t.Context(), &tfprotov6.ReadDataSourceRequest{TypeName: typeName, Config: value(config)})
	testbed.Must(s.t, err)
	return resp
}

// plan takes the text "?" for an unknown flag, and gives the summaries of the diagnostics.
func (s session) plan(typeName, prior, planned string) string {
	kind := s.schemas.ResourceSchemas[typeName].ValueType()
	next, err := value(strings.ReplaceAll(planned, `"?"`, "null")).Unmarshal(kind)
	testbed.Must(s.t, err)
	next, err = tftypes.Transform(next, func(_ *tftypes.AttributePath, v tftypes.Value) (tftypes.Value, error) {
		if v.IsNull() && v.Type().Is(tftypes.Bool) && strings.Contains(planned, `"?"`) {
			return tftypes.NewValue(tftypes.Bool, tftypes.UnknownValue), nil
		}
		return v, nil
	})
	testbed.Must(s.t, err)
	packed, err := tfprotov6.NewDynamicValue(kind, next)
	testbed.Must(s.t, err)
	resp, err := s.PlanResourceChange(s.t.Context(), &tfprotov6.PlanResourceChangeRequest{TypeName: typeName, PriorState: value(prior), ProposedNewState: &packed, Config: &packed})
	testbed.Must(s.t, err)
	return summaries(resp.Diagnostics)
}

func TestProvider_UnconfiguredDoesNothingAndKeepsState(t *testing.T) {
	const unknown = "Provider configuration not known yet"
	s := newSession(t, testbed.New(t))
	s.ProviderServer = provider.NewServer()
	_, err := s.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	testbed.Must(t, err)
	for typeName, saved := range states {
		for _, change := range [][2]string{{"null", saved.json}, {saved.json, saved.json}, {saved.json, "null"}} {
			resp := s.apply(typeName, change[0], change[1])
			testbed.Says(t, summaries(resp.Diagnostics), unknown)
			s.hasState(typeName, resp.NewState, change[0])
			testbed.Equal(t, "the plan's complaints", s.plan(typeName, change[0], change[1]), "")
		}
		read := s.refresh(typeName, saved.json)
		testbed.Says(t, summaries(read.Diagnostics), "Not refreshed")
		s.hasState(typeName, read.NewState, saved.json)
		imported, err := s.ImportResourceState(t.Context(), &tfprotov6.ImportResourceStateRequest{TypeName: typeName, ID: saved.id})
		testbed.Must(t, err)
		testbed.Says(t, summaries(imported.Diagnostics), unknown)
	}
	for typeName, config := range dataSources {
		testbed.Says(t, summaries(s.readData(typeName, config).Diagnostics), unknown)
	}
	testbed.Says(t, summaries(s.list(roleType, `{}`, 1, false)[0].Diagnostics), unknown)
}

// With no ID, a request would go to the whole collection.
func TestResources_DamagedIDReachesNoServer(t *testing.T) {
	bed := testbed.New(t)
	s := newSession(t, bed)
	for typeName, saved := range states {
		damaged := strings.ReplaceAll(saved.json, `id":"2"`, `id":"x"`)
		for _, diagnostics := range [][]*tfprotov6.Diagnostic{
			s.refresh(typeName, damaged).Diagnostics, s.apply(typeName, "null", damaged).Diagnostics,
			s.apply(typeName, damaged, saved.json).Diagnostics, s.apply(typeName, damaged, "null").Diagnostics,
		} {
			testbed.Says(t, summaries(diagnostics), "Invalid")
		}
	}
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 0)
}

func TestDataSources_FailIfAnyRequestFails(t *testing.T) {
	for typeName, config := range dataSources {
		// In this dialect a list shows everything, so no two requests run at once.
		bed := testbed.New(t, dialects.PropertiesAll)
		resp := newSession(t, bed).readData(typeName, config)
		testbed.Equal(t, "complaints", summaries(resp.Diagnostics), "")
		for position := range bed.TakeRequests() {
			bed.Inject(sandbox.Fault{Effect: sandbox.Page, Skip: position, Times: 1})
			testbed.Says(t, summaries(sessionWithRetries(t, bed, 0).readData(typeName, config).Diagnostics), "Could not")
			testbed.Equal(t, "requests", len(bed.TakeRequests()), position+1)
			bed.ClearFaults()
		}
	}
}

func TestRolesDataSource_HasEveryRole(t *testing.T) {
	bed := testbed.New(t)
	for _, id := range []int{1, 3, 4} {
		bed.RemoveRole(id)
	}
	bed.SaveRole(sandbox.Role{ID: 5, Name: "Empty"})
	s := newSession(t, bed)
	s.same(s.schemas.DataSourceSchemas[roleType+"s"].ValueType(), s.readData(roleType+"s", `{"name_regex":"."}`).State, value(`{"name_regex":".","roles":[
		{"id":"2","name":"Anonymous","description":"Users who are not signed in",
		 "permissions":{"navigation/Bookmarks":{"create":false,"read":true,"update":false,"delete":false,"execute":false}}},
		{"id":"5","name":"Empty","description":"","permissions":{}}]}`))
}

func singleGrant(role, key, read string) string {
	return fmt.Sprintf(`{"id":"%s/%s","role_id":%[1]q,"permission":%[2]q,"create":false,"read":%s,"update":false,"delete":false,"execute":false}`, role, key, read)
}

func TestPlan_WarnsOfLockoutAndUnverifiableChanges(t *testing.T) {
	const lockout, hidden = "This may lock the provider out\n", "Change cannot be verified\n"
	role := func(permissions string) string {
		return `{"id":"2","name":"Anonymous","description":"","permissions":{` + permissions + `}}`
	}
	onRoles, onSuper := singleGrant("3", "AAA/Roles", "true"), singleGrant("3", "global/SUPER", "false")
	for _, c := range [][4]string{
		{roleType, role(`"AAA/Roles":{"read":true}`), role(`"AAA/Roles":{"read":"?"}`), ""},
		{roleType, role(`"global/SUPER":{}`), role(""), hidden},
		{roleType, role(`"global/SUPER":{},"AAA/Tenant":{}`), role(`"global/SUPER":{}`), ""},
		{grantType, onRoles, strings.Replace(onRoles, `"create":false`, `"create":true`, 1), ""},
		{grantType, onRoles, singleGrant("3", "AAA/Roles", `"?"`), ""},
		{grantType, onRoles, singleGrant("4", "AAA/Roles", "true"), lockout},
		{grantType, onRoles, singleGrant("3", "AAA/Tenant", "true"), lockout},
		{grantType, "null", onSuper, hidden},
		{grantType, onSuper, "null", hidden},
	} {
		testbed.Equal(t, c[1]+" to "+c[2], newSession(t, testbed.New(t, dialects.RowsCatalogue)).plan(c[0], c[1], c[2]), c[3])
	}
}

func TestApply_StateAfterAFailure(t *testing.T) {
	const held = "navigation/Bookmarks"
	bed := testbed.New(t, dialects.WriteReplyNone, dialects.ListRowsAbsent)
	s := newSession(t, bed)
	bed.Break("effect=page,path=" + sandbox.RolePath(6))
	s.hasState(roleType, s.apply(roleType, "null", `{"name":"NOC","description":"","permissions":{"device/Zones":{"read":true}}}`).NewState,
		`{"id":"6","name":"NOC","description":""}`)
	s.hasState(grantType, s.refresh(grantType, singleGrant("6", held, "true")).NewState, singleGrant("6", held, "true"))

	// Someone has revoked the grant, and the change to it is refused.
	bed.Break("method=PUT,status=400,times=1")
	s.hasState(grantType, s.apply(grantType, singleGrant("3", held, "true"), strings.Replace(singleGrant("3", held, "true"), `"create":false`, `"create":true`, 1)).NewState,
		singleGrant("3", held, "false"))

	// A flag that a failure left null is one that the plan showed as changing.
	testbed.Equal(t, "complaints", summaries(s.apply(grantType, singleGrant("3", "AAA/Permissions", "null"), singleGrant("3", "AAA/Permissions", "false")).Diagnostics), "")
	testbed.Equal(t, "flags", bed.Role("API").Grants["AAA/Permissions"], "")
	testbed.Equal(t, "complaints", summaries(s.apply(grantType, singleGrant("3", "AAA/Permissions", "null"), singleGrant("3", "AAA/Permissions", "true")).Diagnostics), "")
	testbed.Equal(t, "flags", bed.Role("API").Grants["AAA/Permissions"], "r")
}
