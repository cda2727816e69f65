package transport

import (
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"net"
	"slices"
	"strings"
)

var alternativeNames = asn1.ObjectIdentifier{2, 5, 29, 17}

// NameError is a trusted certificate that was issued for another name.
type NameError struct {
	Host  string
	Names []string
}

func (e *NameError) Error() string {
	return fmt.Sprintf("the server's certificate is not for %s, but for: %s", e.Host, strings.Join(e.Names, ", "))
}

// NewTLSConfig returns a configuration that verifies the server's certificate for host, against
// the system's CAs and the site's own.
//
// It replaces Go's built-in check, because that refuses the certificates of older installations,
// which have a common name but no alternative names.
func NewTLSConfig(host string, siteCAs []*x509.Certificate) *tls.Config {
	site := x509.NewCertPool()
	var all *x509.CertPool // A nil pool stands for the system's CAs.
	if len(siteCAs) > 0 {
		var err error
		all, err = x509.SystemCertPool()
		if err != nil {
			all = x509.NewCertPool()
		}
	}
	for _, ca := range siteCAs {
		site.AddCert(ca)
		all.AddCert(ca)
	}
	return &tls.Config{RootCAs: all, InsecureSkipVerify: true, VerifyConnection: func(state tls.ConnectionState) error {
		if err := verify(state.PeerCertificates, host, all, site); err != nil {
			return &tls.CertificateVerificationError{UnverifiedCertificates: state.PeerCertificates, Err: err}
		}
		return nil
	}}
}

func verify(sent []*x509.Certificate, host string, all, site *x509.CertPool) error {
	leaf := sent[0]
	options := x509.VerifyOptions{Roots: all, Intermediates: x509.NewCertPool()}
	for _, intermediate := range sent[1:] {
		options.Intermediates.AddCert(intermediate)
	}
	if _, err := leaf.Verify(options); err != nil {
		return err
	}
	if leaf.VerifyHostname(host) == nil {
		return nil
	}
	if hasAlternativeNames(leaf) || !strings.EqualFold(leaf.Subject.CommonName, strings.TrimSuffix(host, ".")) {
		return &NameError{Host: host, Names: NamesOf(leaf)}
	}
	// Only the common name matches. That is accepted from the site's own CA, never from a public one.
	options.Roots = site
	chains, err := leaf.Verify(options)
	if err != nil {
		return fmt.Errorf("a certificate with only a common name counts only under the configured CA: %w", err)
	}
	for _, chain := range chains {
		if !slices.ContainsFunc(chain, func(ca *x509.Certificate) bool { return !mayVouchFor(ca, host) }) {
			return nil
		}
	}
	return fmt.Errorf("the CA's name constraints do not allow %s", host)
}

func hasAlternativeNames(certificate *x509.Certificate) bool {
	return slices.ContainsFunc(certificate.Extensions, func(e pkix.Extension) bool { return e.Id.Equal(alternativeNames) })
}

// mayVouchFor applies a CA's name constraints, which Go applies to alternative names only.
func mayVouchFor(ca *x509.Certificate, host string) bool {
	address := net.ParseIP(host)
	if address != nil {
		return isAllowed(ca.PermittedIPRanges, ca.ExcludedIPRanges, func(block *net.IPNet) bool { return block.Contains(address) })
	}
	dotted := "." + strings.ToLower(strings.TrimSuffix(host, "."))
	return isAllowed(ca.PermittedDNSDomains, ca.ExcludedDNSDomains, func(domain string) bool {
		return strings.HasSuffix(dotted, "."+strings.ToLower(strings.TrimPrefix(domain, ".")))
	})
}

func isAllowed[T any](permitted, excluded []T, covers func(T) bool) bool {
	return (len(permitted) == 0 || slices.ContainsFunc(permitted, covers)) && !slices.ContainsFunc(excluded, covers)
}

// NamesOf lists the hosts that a server's certificate is for.
func NamesOf(certificate *x509.Certificate) []string {
	if !hasAlternativeNames(certificate) {
		return []string{certificate.Subject.CommonName}
	}
	names := slices.Clone(certificate.DNSNames)
	for _, address := range certificate.IPAddresses {
		names = append(names, address.String())
	}
	if len(names) == 0 {
		return []string{"no host"}
	}
	return names
}
