package roles_test

import (
	"maps"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestSingleGrants_TwentyInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 10, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.With(t, sandbox.Options{Dialect: dialect, ExtraPermissions: 20})
		if !dialect.Has(dialects.RowsCatalogue) {
			bed.EditRole("Operator", func(r *sandbox.Role) { r.Grants[super], r.Grants[authTypes] = "", "" })
		}
		before := bed.Role("Operator")
		id := func(n int) access.GrantID {
			return access.GrantID{Role: operatorID, Key: access.Key(sandbox.ExtraKey(n))}
		}

		run, want := bed.NewRun(), maps.Clone(before.Grants)
		inParallel(t, 20, func(n int) error { _, err := add(t, run, id(n), grant("rx")); return err })
		err := run.Roles.UpdateGrant(t.Context(), roles.SingleGrant{GrantID: id(0), Flags: grant("rx")}, grant("u")).Err
		testbed.Must(t, err)
		for n := range 20 {
			want[sandbox.ExtraKey(n)] = "rx"
		}
		want[sandbox.ExtraKey(0)] = "u"
		testbed.Equal(t, "rows", bed.Role("Operator").Grants, want)

		run = bed.NewRun()
		inParallel(t, 20, func(n int) error { _, err := revoke(t, run, id(n), want[sandbox.ExtraKey(n)]); return err })
		bed.RequireGrants("Operator", before.Grants)
		testbed.Equal(t, "description", bed.Role("Operator").Description, before.Description)
		holding, err := run.Roles.ReadGrant(t.Context(), id(0), new(grant("u")))
		testbed.Must(t, err)
		testbed.Equal(t, "a removed grant", holding.Presence, access.GrantAbsent)
	})
}

func TestSingleGrant_OnAMissingRole(t *testing.T) {
	run, id := testbed.New(t).NewRun(), access.GrantID{Role: 99, Key: zones}
	_, err := add(t, run, id, grant("r"))
	testbed.Fails(t, err, "no role with ID 99")
	holding, err := run.Roles.ReadGrant(t.Context(), id, nil)
	testbed.Must(t, err)
	testbed.Equal(t, "status", holding.Presence, access.GrantAbsent)
	_, err = revoke(t, run, id, "r")
	testbed.Must(t, err)
}

func TestSingleGrant_WithoutFlagsOnAPaddedServer(t *testing.T) {
	bed := testbed.New(t, dialects.RowsCatalogue)
	run, presence := bed.NewRun(), access.GrantID{Role: 2, Key: super}
	_, err := add(t, run, presence, access.Grant{})
	testbed.Must(t, err)
	_, err = add(t, run, access.GrantID{Role: 2, Key: zones}, grant("r"))
	testbed.Must(t, err)
	bed.RequireGrants("Anonymous", rows{bookmarks: "r", zones: "r", super: ""})
	_, err = revoke(t, bed.NewRun(), presence, "")
	testbed.Must(t, err)
	bed.RequireGrants("Anonymous", rows{bookmarks: "r", zones: "r"})
}

func TestSingleGrant_RowLeftByADroppedFlagGoesIntoState(t *testing.T) {
	bed := testbed.New(t, dialects.UnavailableDropped)
	bed.EditRole("Administrator", func(r *sandbox.Role) { delete(r.Grants, super) })
	holding, err := add(t, bed.NewRun(), access.GrantID{Role: 2, Key: super}, grant("r"))
	testbed.Fails(t, err, "did not grant read")
	bed.RequireGrants("Anonymous", rows{bookmarks: "r", super: ""})
	testbed.Equal(t, "holding", holding, access.GrantStatus{Presence: access.GrantPresent})
}

func TestRevoke_PaddingDoesNotHideALostWrite(t *testing.T) {
	bed := testbed.New(t, dialects.RowsCatalogue)
	bed.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants[super] = "" })
	bed.Break("method=PUT,effect=page")
	holding, err := revoke(t, bed.NewRun(), access.GrantID{Role: 2, Key: super}, "")
	bed.RequireGrants("Anonymous", rows{bookmarks: "r", super: ""})
	testbed.Fails(t, err, "not the API")
	testbed.Equal(t, "status", holding.Presence, access.GrantPresent)
}

func TestAddGrant_AddsToTheFlagsThatTheRoleHas(t *testing.T) {
	bed := testbed.New(t)
	status, err := add(t, bed.NewRun(), access.GrantID{Role: operatorID, Key: zones}, grant("u"))
	testbed.Must(t, err)
	testbed.Equal(t, "flags on the server", bed.Role("Operator").Grants[zones], "ru")
	testbed.Equal(t, "flags for state", status.Grant, grant("u"))
}

func TestAddGrant_RefusedWriteClaimsNoFlagOfTheRole(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("method=PUT,status=400")
	status, err := add(t, bed.NewRun(), access.GrantID{Role: operatorID, Key: zones}, grant("ru"))
	testbed.Fails(t, err, "refused")
	testbed.Equal(t, "presence", status.Presence, access.GrantNotWritten)
}

func TestRevokeGrant_SparesWhatThisRunGrantedInAnyOrder(t *testing.T) {
	testbed.EachDialect(t, 3, func(t *testing.T, dialect dialects.Dialect) {
		id := access.GrantID{Role: operatorID, Key: bookmarks}
		for _, order := range []string{"add first", "revoke first", "together"} {
			bed := testbed.New(t, dialect...)
			bed.EditRole("Operator", func(r *sandbox.Role) { r.Grants[bookmarks] = "cr" })
			run := bed.NewRun()
			steps := []func() roles.GrantResult{
				func() roles.GrantResult {
					return run.Roles.AddGrant(t.Context(), roles.SingleGrant{GrantID: id, Flags: grant("ru")})
				},
				func() roles.GrantResult {
					return run.Roles.RevokeGrant(t.Context(), roles.SingleGrant{GrantID: id, Flags: grant("cr")})
				},
			}

			results := make([]roles.GrantResult, 2)
			switch order {
			case "add first":
				results = []roles.GrantResult{steps[0](), steps[1]()}
			case "revoke first":
				results = []roles.GrantResult{steps[1](), steps[0]()}
			default:
				inParallel(t, 2, func(i int) error {
					results[i] = steps[i]()
					return nil
				})
			}

			for _, result := range results {
				testbed.Must(t, result.Err)
				testbed.Equal(t, order+": warning", result.Warning, nil)
			}
			testbed.Equal(t, order+": flags", bed.Role("Operator").Grants[bookmarks], "ru")
		}
	})
}

func TestRevokeGrant_DoesNotSpareTheFlagsOfARefusedGrant(t *testing.T) {
	bed := testbed.New(t)
	run := bed.NewRun()
	id := access.GrantID{Role: operatorID, Key: zones}
	bed.Break("method=PUT,status=400,times=1")
	_, err := add(t, run, id, grant("ru"))
	testbed.Fails(t, err, "refused")

	_, err = revoke(t, run, id, "r")
	testbed.Must(t, err)
	testbed.Equal(t, "flags", bed.Role("Operator").Grants[zones], "")
}

func TestMoveGrant_NeverLeavesTheGrantOnARoleThatIsNotInState(t *testing.T) {
	prior := roles.SingleGrant{GrantID: access.GrantID{Role: operatorID, Key: zones}, RoleName: "Operator", Flags: grant("r")}

	for name, test := range map[string]struct {
		newRole     access.ID
		fault, says string
		// onOldRole is what the server grants on the old role afterwards.
		onOldRole string
	}{
		"the old role cannot be read": {2, "effect=page,path=" + sandbox.RolePath(operatorID), "not the API's", "r"},
		"the revocation is refused":   {2, "method=PUT,status=400,path=" + sandbox.RolePath(operatorID), "was refused", "r"},
		"the grant is refused":        {2, "method=PUT,status=400,path=" + sandbox.RolePath(2), "could not be granted on role 2", ""},
		"the new role is missing":     {99, "method=DELETE", "no role with ID 99", "r"},
	} {
		t.Run(name, func(t *testing.T) {
			bed := testbed.New(t)
			bed.Break(test.fault)
			planned := roles.SingleGrant{GrantID: access.GrantID{Role: test.newRole, Key: zones}, Flags: grant("r")}

			result, isOnNewRole := bed.NewRun().Roles.MoveGrant(t.Context(), prior, planned)

			testbed.Fails(t, result.Err, test.says)
			testbed.Equal(t, "state follows the new role", isOnNewRole, false)
			testbed.Equal(t, "on the new role", bed.Role("Anonymous").Grants[zones], "")
			testbed.Equal(t, "on the old role", bed.Role("Operator").Grants[zones], test.onOldRole)
		})
	}
}

func TestUpdateGrant_NeverSendsAnUnavailableOperation(t *testing.T) {
	bed := testbed.New(t, dialects.UnavailableDropped)
	prior := roles.SingleGrant{GrantID: access.GrantID{Role: operatorID, Key: zones}, Flags: grant("r")}

	result := bed.NewRun().Roles.UpdateGrant(t.Context(), prior, grant("rx"))

	testbed.Fails(t, result.Err, "does not offer execute")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}
