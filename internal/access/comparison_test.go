package access_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

var (
	withoutSuper = access.Role{Name: "NOC", Grants: access.Grants{"a/Same": {}}}
	withSuper    = access.Role{Name: "NOC", Grants: access.Grants{"a/Same": {}, "global/SUPER": {}}}
)

func TestRoleDrift_NoticesAGrantWithoutFlags(t *testing.T) {
	testbed.Equal(t, "granted", access.RoleDrift(withoutSuper, withSuper), []string{`"global/SUPER" was granted`})
	testbed.Equal(t, "revoked", access.RoleDrift(withSuper, withoutSuper), []string{`"global/SUPER" was revoked`})
	testbed.Fails(t, access.VerifyRole(withSuper, withoutSuper), `did not keep "global/SUPER"`)
	testbed.Fails(t, access.VerifyRole(withoutSuper, withSuper), `still lists "global/SUPER"`)

	flagged := access.Role{Name: "NOC", Grants: access.Grants{"a/Same": {}, "a/B": testbed.Grant("r")}}
	testbed.Equal(t, "with a flag", [][]string{access.RoleDrift(withoutSuper, flagged), access.RoleDrift(flagged, withoutSuper)},
		[][]string{{`"a/B" was granted read`}, {`"a/B" has lost read`}})
	testbed.Equal(t, "problems", len(access.SplitErrors(access.VerifyRole(flagged, withoutSuper))), 1)
}

func TestDrift_IncludesWhitespaceThatTheServerAdds(t *testing.T) {
	testbed.Equal(t, "text", access.PreferUntrimmed(" a", "a"), " a")
}

func TestParseGrantID_NeedsARoleID(t *testing.T) {
	_, err := access.ParseGrantID("Operator/device/Zones")
	testbed.Fails(t, err, "ROLE_ID/package/Name")
}
