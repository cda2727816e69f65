package roles_test

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

func extra(n int) access.GrantID {
	return access.GrantID{Role: operatorID, Key: access.Key(sandbox.ExtraKey(n))}
}

func TestSingleGrants_OnlyTheOneAtFaultFails(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.With(t, sandbox.Options{Dialect: dialect, ExtraPermissions: 9})
		// Once some role holds the flag, only the server can refuse it.
		bed.EditRole("Administrator", func(r *sandbox.Role) { r.Grants[authTypes] = "rd" })
		run, want := bed.NewRun(), maps.Clone(bed.Role("Operator").Grants)
		// After a role's first write, the next one waits for ten grants.
		_, err := add(t, run, access.GrantID{Role: operatorID, Key: zones}, grant("r"))
		testbed.Must(t, err)
		inParallel(t, 10, func(n int) error {
			if n < 9 {
				_, err := add(t, run, extra(n), grant("r"))
				return err
			}
			holding, err := add(t, run, access.GrantID{Role: operatorID, Key: authTypes}, grant("d"))
			if len(access.SplitErrors(err)) != 1 || holding.Presence == access.GrantPresent {
				return fmt.Errorf("want one error and no grant, got %v and %w", holding, err)
			}
			return nil
		})
		for n := range 9 {
			want[sandbox.ExtraKey(n)] = "r"
		}
		bed.RequireGrants("Operator", want)
	})
}

func TestSingleGrants_NoneSucceedsWithoutAWriteWhenAnotherCannotBeBuilt(t *testing.T) {
	bed := testbed.With(t, sandbox.Options{ExtraPermissions: 9})
	run, want := bed.NewRun(), maps.Clone(bed.Role("Operator").Grants)
	_, err := add(t, run, access.GrantID{Role: operatorID, Key: zones}, grant("r"))
	testbed.Must(t, err)

	inParallel(t, 10, func(n int) error {
		if n < 9 {
			_, err := add(t, run, extra(n), grant("r"))
			return err
		}
		stranger := roles.SingleGrant{GrantID: access.GrantID{Role: operatorID, Key: zones}, RoleName: "Stranger", Flags: grant("r")}
		if run.Roles.RevokeGrant(t.Context(), stranger).Err == nil {
			return errors.New("the revocation on another role succeeded")
		}
		return nil
	})

	for n := range 9 {
		want[sandbox.ExtraKey(n)] = "r"
	}
	bed.RequireGrants("Operator", want)
}

func TestSingleGrant_TakesOneReadAndOneWrite(t *testing.T) {
	bed := testbed.With(t, sandbox.Options{ExtraPermissions: 2})
	run := bed.NewRun()
	for n := range 2 {
		bed.TakeRequests()
		_, err := add(t, run, extra(n), grant("r"))
		testbed.Must(t, err)
	}
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 2)
}

func TestDelete_RequestsGrowLinearly(t *testing.T) {
	for _, dialect := range []dialects.Dialect{nil, {dialects.UnknownID500}, {dialects.UnknownIDEmpty, dialects.FilterIgnored}} {
		for _, n := range []int{5, 50} {
			bed := testbed.New(t, dialect...)
			stock := bed.Roles()
			for i := range n {
				bed.SaveRole(sandbox.Role{Name: fmt.Sprint("Role ", i)})
			}
			run := bed.NewRun()
			for i := range n {
				_, err := run.Roles.Delete(t.Context(), access.Ref{ID: access.ID(6 + i)})
				testbed.Must(t, err)
			}
			testbed.Equal(t, "roles", bed.Roles(), stock)
			testbed.Equal(t, "lists of roles: for the names, and for the first proof", bed.Count("GET", sandbox.RolesPath), 2)
			testbed.Equal(t, "the groups, the delete and its proof for each", len(bed.TakeRequests()), 3*n+2)
		}
	}
}

func TestCreate_WaitsForANameThatTheRunIsFreeing(t *testing.T) {
	for method, free := range map[string]func(*session.Session) error{
		http.MethodDelete: func(run *session.Session) error {
			_, err := run.Roles.Delete(t.Context(), access.Ref{ID: 2})
			return err
		},
		http.MethodPut: func(run *session.Session) error {
			_, _, err := run.Roles.Update(t.Context(), access.Role{ID: 2, Name: "Anonymous"}, access.Role{Name: "Guest"})
			return err
		},
	} {
		bed, underWay, creating := testbed.New(t), make(chan struct{}), make(chan struct{})
		run := bed.RunThrough(func(r *http.Request) {
			if r.Method == method {
				close(underWay)
				<-creating
			}
			// This is the create's last request before it looks at the name.
			if r.URL.Path == sandbox.PermissionsPath {
				close(creating)
			}
		})
		inParallel(t, 2, func(i int) error {
			if i == 0 {
				return free(run)
			}
			<-underWay
			_, err := run.Roles.Create(t.Context(), role("Anonymous", rows{zones: "r"}))
			return err
		})
		testbed.Equal(t, "ID", bed.Role("Anonymous").ID, 6)
	}
}
