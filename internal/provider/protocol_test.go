package provider_test

import (
	"context"
	"fmt"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/provider"
	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// Identity and list resources need a newer CLI than many have, so these tests speak the protocol.

const (
	roleType        = "unifiedassurance_role"
	grantType       = "unifiedassurance_role_permission"
	groupType       = "unifiedassurance_user_group"
	memberType      = "unifiedassurance_user_group_member"
	membershipsType = "unifiedassurance_memberships"
)

var identityType = tftypes.Object{AttributeTypes: map[string]tftypes.Type{"id": tftypes.String}}

type session struct {
	tfprotov6.ProviderServer
	t       *testing.T
	schemas *tfprotov6.GetProviderSchemaResponse
}

func TestMain(m *testing.M) {
	retry.FirstWaitSetting = "100us"
	m.Run()
}

var providerSchemas = sync.OnceValue(func() *tfprotov6.GetProviderSchemaResponse {
	schemas, _ := provider.NewServer().GetProviderSchema(context.Background(), &tfprotov6.GetProviderSchemaRequest{}) // It reports problems as diagnostics.
	return schemas
})

// newSession returns a configured provider, as one plan or one apply has.
func newSession(t *testing.T, bed *testbed.Bed) session {
	return sessionWithRetries(t, bed, 1)
}

func sessionWithRetries(t *testing.T, bed *testbed.Bed, maxRetries int) session {
	s := session{ProviderServer: provider.NewServer(), t: t, schemas: providerSchemas()}
	s.must(nil, s.schemas.Diagnostics)
	config := fmt.Sprintf(`{"endpoint":%q,"username":%q,"password":%q,"max_retries":%d}`, bed.URL, sandbox.Username, sandbox.Password, maxRetries)
	configured, err := s.ConfigureProvider(t.Context(), &tfprotov6.ConfigureProviderRequest{Config: value(config)})
	s.must(err, configured.Diagnostics)
	return s
}

func value(json string) *tfprotov6.DynamicValue { return &tfprotov6.DynamicValue{JSON: []byte(json)} }

func identity(id string) *tfprotov6.ResourceIdentityData {
	return &tfprotov6.ResourceIdentityData{IdentityData: value(fmt.Sprintf(`{"id":%q}`, id))}
}

func (s session) must(err error, diagnostics []*tfprotov6.Diagnostic) {
	s.t.Helper()
	testbed.Must(s.t, err)
	for _, d := range diagnostics {
		s.t.Fatalf("%s: %s", d.Summary, d.Detail)
	}
}

func (s session) same(kind tftypes.Type, got, want *tfprotov6.DynamicValue) {
	s.t.Helper()
	gotValue, err := got.Unmarshal(kind)
	testbed.Must(s.t, err)
	wantValue, err := want.Unmarshal(kind)
	testbed.Must(s.t, err)
	if !gotValue.Equal(wantValue) {
		s.t.Fatalf("got %s, want %s", gotValue, wantValue)
	}
}

func (s session) hasState(typeName string, got *tfprotov6.DynamicValue, want string) {
	s.t.Helper()
	s.same(s.schemas.ResourceSchemas[typeName].ValueType(), got, value(want))
}

func (s session) hasIdentity(got *tfprotov6.ResourceIdentityData, want string) {
	s.t.Helper()
	s.same(identityType, got.IdentityData, identity(want).IdentityData)
}

// states has each resource as schema version 0 writes it, for the sandbox's role 2 and group 2.
var states = map[string]struct{ id, json string }{
	roleType:  {"2", `{"id":"2","name":"Anonymous","description":"Users who are not signed in","permissions":{"navigation/Bookmarks":{"read":true}}}`},
	groupType: {"2", `{"id":"2","name":"API Users","role_id":"3","properties":{}}`},
	grantType: {"2/navigation/Bookmarks", `{"id":"2/navigation/Bookmarks","role_id":"2","permission":"navigation/Bookmarks",
		"create":false,"read":true,"update":false,"delete":false,"execute":false}`},
}

func TestImport_ByIdentity(t *testing.T) {
	s := newSession(t, testbed.New(t))
	for typeName, want := range states {
		imported, err := s.ImportResourceState(t.Context(), &tfprotov6.ImportResourceStateRequest{TypeName: typeName, Identity: identity(want.id)})
		s.must(err, imported.Diagnostics)
		stub := imported.ImportedResources[0]
		read, err := s.ReadResource(t.Context(), &tfprotov6.ReadResourceRequest{TypeName: typeName, CurrentState: stub.State, CurrentIdentity: stub.Identity})
		s.must(err, read.Diagnostics)
		s.hasState(typeName, read.NewState, want.json)
		s.hasIdentity(read.NewIdentity, want.id)

		refused, err := s.ImportResourceState(t.Context(), &tfprotov6.ImportResourceStateRequest{TypeName: typeName, Identity: identity("Anonymous")})
		testbed.Must(t, err)
		testbed.Says(t, refused.Diagnostics[0].Summary, "Invalid", "ID")
	}
}

func TestUpgradeState_VersionZeroOpensAndGainsAnIdentity(t *testing.T) {
	for typeName, saved := range states {
		bed := testbed.New(t)
		s := newSession(t, bed)
		opened, err := s.UpgradeResourceState(t.Context(), &tfprotov6.UpgradeResourceStateRequest{TypeName: typeName, RawState: &tfprotov6.RawState{JSON: []byte(saved.json)}})
		s.must(err, opened.Diagnostics)
		s.hasState(typeName, opened.UpgradedState, saved.json)

		for _, want := range []string{saved.json, "null"} {
			read, err := s.ReadResource(t.Context(), &tfprotov6.ReadResourceRequest{TypeName: typeName, CurrentState: opened.UpgradedState})
			s.must(err, read.Diagnostics)
			s.hasState(typeName, read.NewState, want)
			s.hasIdentity(read.NewIdentity, saved.id)
			bed.RemoveRole(2)
			bed.RemoveGroup(2)
		}
	}
}

func TestCreate_SetsTheIdentity(t *testing.T) {
	bed := testbed.New(t)
	s := newSession(t, bed)
	planned := value(`{"name":"NOC","description":"","permissions":{"device/Zones":{"read":true,"delete":null}}}`)
	applied, err := s.ApplyResourceChange(t.Context(), &tfprotov6.ApplyResourceChangeRequest{TypeName: roleType, PriorState: value("null"), PlannedState: planned, Config: planned})
	s.must(err, applied.Diagnostics)
	s.hasIdentity(applied.NewIdentity, "6")
	bed.RequireGrants("NOC", sandbox.Grants{"device/Zones": "r"})
}

func (s session) list(typeName, config string, limit int64, includeResource bool) (results []tfprotov6.ListResourceResult) {
	stream, err := s.ProviderServer.(tfprotov6.ListResourceServer).ListResource(s.t.Context(),
		&tfprotov6.ListResourceRequest{TypeName: typeName, Config: value(config), Limit: limit, IncludeResource: includeResource})
	testbed.Must(s.t, err)
	for result := range stream.Results {
		results = append(results, result)
	}
	return results
}

func TestListResources_List(t *testing.T) {
	testbed.EachDialect(t, 0, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		s := newSession(t, bed)
		names := func(results []tfprotov6.ListResourceResult) (all []string) {
			for _, result := range results {
				testbed.Equal(t, "errors", errorsIn(result.Diagnostics), "")
				all = append(all, result.DisplayName)
			}
			return all
		}
		testbed.Equal(t, "all", names(s.list(roleType, `{}`, 100, false)), []string{"API", "Administrator", "Anonymous", "Operator", "Publisher"})
		testbed.Equal(t, "reads without include_resource", bed.Count("GET", sandbox.RolePath(2)), 0)

		results := s.list(roleType, `{"name_regex":"^(An|O|P)"}`, 2, true)
		testbed.Equal(t, "limited", names(results), []string{"Anonymous", "Operator"})
		s.hasIdentity(results[0].Identity, "2")
		s.hasState(roleType, results[0].Resource, states[roleType].json)
		testbed.Says(t, results[1].Diagnostics[0].Detail, "more matching roles than the 2", "limit argument")
		testbed.Equal(t, "warnings for a list that just fits", summaries(s.list(roleType, `{}`, 5, false)[4].Diagnostics), "")

		bed.TakeRequests()
		s.list(roleType, `{"name_regex":"^(An|O|P)"}`, 1, true)
		testbed.Equal(t, "reads past the record that shows the cut", bed.Count("GET", sandbox.RolePath(5)), 0)

		results = s.list(groupType, `{"name_regex":"s$"}`, 2, true)
		testbed.Equal(t, "groups", names(results), []string{"API Users", "Administrators"})
		s.hasIdentity(results[0].Identity, "2")
		s.hasState(groupType, results[0].Resource, states[groupType].json)

		testbed.Says(t, s.list(roleType, `{"name_regex":"("}`, 1, false)[0].Diagnostics[0].Detail, "RE2")
		bed.Break("status=403")
		testbed.Says(t, s.list(roleType, `{}`, 1, false)[0].Diagnostics[0].Detail, "read on AAA/Roles")
	})
}

func TestSchemas_AreDescribedAndSecretsAreSensitive(t *testing.T) {
	schemas := newSession(t, testbed.New(t)).schemas
	var sensitive []string
	var check func([]*tfprotov6.SchemaAttribute)
	check = func(attributes []*tfprotov6.SchemaAttribute) {
		for _, attribute := range attributes {
			if attribute.Description == "" {
				t.Errorf("%s has no description", attribute.Name)
			}
			if attribute.Sensitive {
				sensitive = append(sensitive, attribute.Name)
			}
			if attribute.NestedType != nil {
				check(attribute.NestedType.Attributes)
			}
		}
	}
	for _, kind := range []map[string]*tfprotov6.Schema{{"": schemas.Provider}, schemas.ResourceSchemas, schemas.DataSourceSchemas, schemas.ListResourceSchemas} {
		for _, schema := range kind {
			check(schema.Block.Attributes)
		}
	}
	testbed.Equal(t, "sensitive", sensitive, []string{"client_key", "headers", "password"})
}
