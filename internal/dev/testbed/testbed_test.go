package testbed_test

import (
	"errors"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// recorder stands in for a test, and notes a failure instead of ending the test.
type recorder struct {
	*testing.T
	failed bool
}

func (r *recorder) Fatalf(string, ...any) {
	r.failed = true
}

// If one of these helpers accepted everything, the tests that use it would pass whatever the code did.
func TestAssertions_FailOnlyOnAMismatch(t *testing.T) {
	type private struct{ value int }
	refused := errors.New("the server refused")
	cases := []struct {
		name        string
		assert      func(testbed.T)
		wantFailure bool
	}{
		{"Must without an error", func(t testbed.T) { testbed.Must(t, nil) }, false},
		{"Must with an error", func(t testbed.T) { testbed.Must(t, refused) }, true},
		{"Equal with equal values", func(t testbed.T) { testbed.Equal(t, "value", private{1}, private{1}) }, false},
		{"Equal with a different unexported field", func(t testbed.T) { testbed.Equal(t, "value", private{1}, private{2}) }, true},
		{"Fails with the expected error", func(t testbed.T) { testbed.Fails(t, refused, "refused") }, false},
		{"Fails with another error", func(t testbed.T) { testbed.Fails(t, refused, "timed out") }, true},
		{"Fails without an error", func(t testbed.T) { testbed.Fails(t, nil) }, true},
		{"Says with a wrapped phrase", func(t testbed.T) { testbed.Says(t, "role not\n  found", "not found") }, false},
		{"Says with the second phrase missing", func(t testbed.T) { testbed.Says(t, "role not found", "role", "group") }, true},
		{"Omits with an absent phrase", func(t testbed.T) { testbed.Omits(t, "role not found", "group") }, false},
		{"Omits with a wrapped phrase", func(t testbed.T) { testbed.Omits(t, "role not\n  found", "not found") }, true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			test := &recorder{T: t}
			c.assert(test)
			if test.failed != c.wantFailure {
				t.Errorf("failed = %t, want %t", test.failed, c.wantFailure)
			}
		})
	}
}

func TestRequireGrants_ComparesWhatTheRoleReallyGrants(t *testing.T) {
	cases := []struct {
		name        string
		stored      sandbox.Grants
		wantFailure bool
	}{
		{"the same grants", sandbox.Grants{"AAA/Roles": "r"}, false},
		{"a missing permission", sandbox.Grants{}, true},
		{"an extra operation", sandbox.Grants{"AAA/Roles": "ru"}, true},
		{"an extra permission that grants nothing", sandbox.Grants{"AAA/Roles": "r", "AAA/Users": ""}, false},
		{"an extra permission that is granted by being listed", sandbox.Grants{"AAA/Roles": "r", "global/SUPER": ""}, true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			test := &recorder{T: t}
			bed := testbed.New(test)
			bed.SaveRole(sandbox.Role{Name: "NOC", Grants: c.stored})

			bed.RequireGrants("NOC", sandbox.Grants{"AAA/Roles": "r"})

			if test.failed != c.wantFailure {
				t.Errorf("failed = %t, want %t", test.failed, c.wantFailure)
			}
		})
	}
}

func TestRequireNoRole_FailsOnceTheRoleExists(t *testing.T) {
	test := &recorder{T: t}
	bed := testbed.New(test)
	bed.RequireNoRole("NOC")
	testbed.Equal(t, "failed before the role exists", test.failed, false)

	bed.SaveRole(sandbox.Role{Name: "NOC"})
	bed.RequireNoRole("NOC")
	testbed.Equal(t, "failed after the role was saved", test.failed, true)
}
