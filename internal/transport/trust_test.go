package transport_test

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/transport"
)

func TestCommonName_KeepsToItsCAsConstraints(t *testing.T) {
	_, loopback, err := net.ParseCIDR("127.0.0.0/8")
	testbed.Must(t, err)
	root := testbed.NewCA(t)
	for _, c := range []struct {
		host    string
		limit   testbed.Change
		allowed bool
	}{
		{"ua.site.test", func(c *x509.Certificate) { c.PermittedDNSDomains = []string{"site.test"} }, true},
		{"ua.site.test", func(c *x509.Certificate) { c.ExcludedDNSDomains = []string{"site.test"} }, false},
		{"127.0.0.1", func(c *x509.Certificate) { c.ExcludedIPRanges = []*net.IPNet{loopback} }, false},
	} {
		site := root.IssueCA(c.limit)
		sent := tls.ConnectionState{PeerCertificates: []*x509.Certificate{site.Issue(testbed.CommonNameOnly(c.host)).Certificate, site.Certificate}}
		err := transport.NewTLSConfig(c.host, []*x509.Certificate{root.Certificate}).VerifyConnection(sent)
		testbed.Equal(t, fmt.Sprint(c.host, ": ", err), err == nil, c.allowed)
	}
}
