package settings

import (
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestMayHoldSecret_EachSetting(t *testing.T) {
	bare := strings.Repeat("MIGHAgEA", 10)
	for _, c := range []struct {
		name  Name
		value string
		may   bool
	}{
		{Password, "a", true},
		{Username, "api:hunter2", true}, {Username, "api", false},
		{TLSServerName, "api:hunter2@host", true}, {TLSServerName, "host:443", false},
		{ClientKeyFile, bare, true}, {ClientKeyFile, "a.key\nMIGH", true}, {ClientKeyFile, "-----BEGIN", true}, {ClientKeyFile, "/" + strings.Repeat(bare, 20), true},
		{ClientKeyFile, "key", false}, {ClientKeyFile, bare + ".key", false}, {ClientKeyFile, "/" + bare, false},
	} {
		testbed.Equal(t, string(c.name)+" "+c.value, Values{c.name: c.value}.MayHoldSecret(c.name), c.may)
	}
}

func TestResolve_TwoFormsOfOneSettingConflict(t *testing.T) {
	ca := testbed.NewCA(t).CertificatePEM()
	_, err := resolve(basic(Values{CACertificate: ca, CACertificateFile: file(t, ca)}), nil)
	testbed.Fails(t, err, "both are set")
}

func TestHeaders_AllowAuthorizationWithoutAPassword(t *testing.T) {
	values := basic(certificateOf(testbed.NewCA(t).Issue()))
	values[Headers] = `{"Authorization": "Bearer token"}`
	config, err := resolve(values, nil)
	testbed.Must(t, err)
	testbed.Equal(t, "header", config.Headers.Get("Authorization"), "Bearer token")
}
