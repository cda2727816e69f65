package roles_test

import (
	"fmt"
	"maps"
	"net/http"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestUpdate_KeepsWhatThePlanDidNotName(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bed := testbed.New(t, testbed.DrawDialect(t)...)
		someRows, texts := drawRows(bed), rapid.SampledFrom([]string{"One", "Two", "Three"})
		m := managed{t: t, bed: bed}
		m.converge(texts.Draw(t, "name"), texts.Draw(t, "text"), someRows.Draw(t, "rows"))
		prior, plan := m.state, role(texts.Draw(t, "name"), someRows.Draw(t, "rows"))
		plan.Description = texts.Draw(t, "text")
		want := sandbox.Role{ID: int(prior.ID), Name: texts.Draw(t, "name"), Description: texts.Draw(t, "text"), Grants: someRows.Draw(t, "rows")}
		bed.SaveRole(want)

		_, warning, err := bed.NewRun().Roles.Update(t.Context(), prior, plan)
		if want.Name != prior.Name && want.Name != plan.Name {
			testbed.Fails(t, err, "plan again")
			testbed.Equal(t, "role", bed.Role(want.Name), want)
			return
		}
		testbed.Must(t, err)

		if plan.Name != prior.Name {
			want.Name = plan.Name
		}
		if plan.Description != prior.Description {
			want.Description = plan.Description
		}
		for key, offered := range bed.Offers() {
			was, wasNamed := prior.Grants[access.Key(key)]
			now, isNamed := plan.Grants[access.Key(key)]
			outside, hasRow := want.Grants[key]
			letters := ""
			for op, letter := range "crudx" {
				if was[op] != now[op] && now[op] || was[op] == now[op] && grant(outside)[op] {
					letters += string(letter)
				}
			}
			if wasNamed != isNamed {
				hasRow = isNamed
			}
			if delete(want.Grants, key); letters != "" || offered == "" && hasRow {
				want.Grants[key] = letters
			}
		}
		bed.RequireGrants(want.Name, want.Grants)
		testbed.Equal(t, "description", bed.Role(want.Name).Description, want.Description)
		plan.ID = prior.ID
		m.state = plan
		testbed.Must(t, m.refresh())
		testbed.Equal(t, "warned exactly if the next plan shows a difference", warning != nil, !m.matches(plan))
	})
}

func TestUpdate_FailsIfItLosesSomeoneElsesGrant(t *testing.T) {
	bed := testbed.New(t, dialects.WriteReplyNone)
	run := bed.RunThrough(func(r *http.Request) {
		if r.Method == http.MethodGet && bed.Count("PUT", sandbox.RolePath(operatorID)) > 0 {
			bed.EditRole("Operator", func(r *sandbox.Role) { delete(r.Grants, zones) })
		}
	})
	_, err := add(t, run, access.GrantID{Role: operatorID, Key: authTypes}, grant("r"))
	testbed.Fails(t, err, `did not grant read on "device/Zones"`)
}

func TestUpdate_StaleReadUndoesNothing(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		// Each of a run's reads of the role lags in turn. The runs mostly wait, so they go side by side.
		inParallel(t, 8, func(n int) error {
			skip := n + 1
			bed := testbed.New(t, dialect...)
			bed.Break(fmt.Sprintf("effect=stale,method=GET,times=1,skip=%d,path=%s", skip, sandbox.RolePath(operatorID)))
			run, want := bed.NewRun(), maps.Clone(bed.Role("Operator").Grants)
			_, err := add(t, run, access.GrantID{Role: operatorID, Key: authTypes}, grant("r"))
			testbed.Must(t, err)
			_, err = revoke(t, run, access.GrantID{Role: operatorID, Key: zones}, "r")
			testbed.Must(t, err)
			_, err = add(t, run, access.GrantID{Role: operatorID, Key: "AAA/Tenant"}, grant("u"))
			testbed.Must(t, err)
			want[authTypes], want["AAA/Tenant"], want[zones] = "r", "u", ""
			bed.RequireGrants("Operator", want)
			return nil
		})
	})
}

func TestUpdate_StaleReadRestoresNothingThatOthersRevoked(t *testing.T) {
	bed := testbed.New(t)
	run, id := bed.NewRun(), func(key access.Key) access.GrantID { return access.GrantID{Role: 2, Key: key} }
	_, err := add(t, run, id(zones), grant("r"))
	testbed.Must(t, err)
	bed.EditRole("Anonymous", func(r *sandbox.Role) { delete(r.Grants, bookmarks) })
	_, err = add(t, run, id(devices), grant("r"))
	testbed.Must(t, err)
	bed.Inject(sandbox.Fault{Method: "GET", Times: 1, Effect: sandbox.Page, Body: `{"success":true,"data":[{"RoleID":2,"RoleName":"Anonymous",
		"Permissions":[{"PermissionID":90007,"PackageName":"navigation","PermissionName":"Bookmarks","ReadFlag":1}]}]}`})
	_, err = add(t, run, id(authTypes), grant("r"))
	testbed.Must(t, err)
	bed.RequireGrants("Anonymous", rows{zones: "r", devices: "r", authTypes: "r"})
}

func TestCreate_RereadsARoleThatIsBrieflyNotFound(t *testing.T) {
	testbed.EachDialect(t, 10, func(t *testing.T, dialect dialects.Dialect) {
		for _, path := range []string{sandbox.RolePath(6), sandbox.RolesPath} {
			bed := testbed.New(t, dialect...)
			run := bed.RunThrough(func(r *http.Request) {
				if r.Method == http.MethodPost {
					bed.Break("effect=stale,method=GET,times=3,path=" + path)
				}
			})
			held, err := run.Roles.Create(t.Context(), role("NOC", rows{devices: "r"}))
			testbed.Must(t, err)
			_, err = add(t, run, access.GrantID{Role: held.ID, Key: zones}, grant("r"))
			testbed.Must(t, err)
			bed.RequireGrants("NOC", rows{devices: "r", zones: "r"})
		}
	})
}

func TestWrite_EmptyArrayInAReplyProvesNothing(t *testing.T) {
	const reply = `{"success":true,"data":[{"RoleID":6,"RoleName":"NOC","Permissions":[]}]}`
	bed := testbed.New(t)
	m := managed{t: t, bed: bed}
	bed.Inject(sandbox.Fault{Method: "POST", After: true, Effect: sandbox.Page, Body: reply})
	m.converge("NOC", "", rows{devices: "r"})

	bed.Inject(sandbox.Fault{Method: "PUT", Effect: sandbox.Page, Body: reply})
	testbed.Fails(t, m.apply(role("NOC", nil)), "still grants read")
	testbed.Equal(t, "state", m.state.Grants, grants(rows{devices: "r"}))
}

// Every role but Administrator holds every row here, and the only blank ones are flagless.
func TestPadding_RowWithoutOperationsIsNoProof(t *testing.T) {
	bed := testbed.New(t)
	for _, stock := range bed.Roles() {
		bed.EditRole(stock.Name, func(r *sandbox.Role) { r.Grants = bed.Offers() })
	}
	_, err := revoke(t, bed.NewRun(), access.GrantID{Role: operatorID, Key: zones}, "crud")
	testbed.Must(t, err)
	want := bed.Offers()
	delete(want, zones)
	bed.RequireGrants("Operator", want)
}

func TestUpdate_RevokedGrantWithoutFlagsStaysRevoked(t *testing.T) {
	bed := testbed.New(t, dialects.RowsCatalogue)
	run, presence := bed.NewRun(), access.GrantID{Role: 2, Key: super}
	_, err := add(t, bed.NewRun(), presence, access.Grant{})
	testbed.Must(t, err)
	_, err = revoke(t, run, presence, "")
	testbed.Must(t, err)
	_, err = add(t, run, access.GrantID{Role: 2, Key: zones}, grant("r"))
	testbed.Must(t, err)
	bed.RequireGrants("Anonymous", rows{bookmarks: "r", zones: "r"})
}
