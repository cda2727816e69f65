package settings

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/transport"
)

// configureTLS sets how the client verifies the server, and which certificate it presents.
func (r *resolver) configureTLS(config *transport.Config) {
	config.ServerName = r.serverName()
	bundle := r.bundle()
	config.Identity = r.identity()
	if config.Identity != nil {
		addIntermediates(config.Identity, bundle)
	}
	switch {
	case r.boolean(InsecureSkipVerify):
		config.TLS = &tls.Config{InsecureSkipVerify: true}
	case config.Endpoint != nil:
		config.TLS = transport.NewTLSConfig(cmp.Or(config.ServerName, config.Endpoint.Hostname()), bundle)
	}
}

var hostName = regexp.MustCompile(`^[A-Za-z0-9_-]+(\.[A-Za-z0-9_-]+)*$`)

func (r *resolver) serverName() string {
	name := strings.TrimSuffix(r.trimmed(TLSServerName), ".")
	if name != "" && !hostName.MatchString(name) && net.ParseIP(name) == nil {
		r.invalid(TLSServerName, errors.New("it is not a bare host name; write it like assurance.example.com, without a scheme or a port"))
	}
	return name
}

func (r *resolver) bundle() []*x509.Certificate {
	bundle := r.pemSetting(CACertificate)
	if bundle.blocks == nil {
		return nil
	}
	certificates, err := certificatesIn(bundle.blocks)
	// A large bundle often has an old certificate that Go cannot parse. That is an error only if no other is left.
	if certificates == nil {
		r.invalid(bundle.from, err)
	}
	return certificates
}

// addIntermediates completes the client's chain from the bundle, for a server that knows only the root.
func addIntermediates(identity *tls.Certificate, bundle []*x509.Certificate) {
	var known []*x509.Certificate
	for _, der := range identity.Certificate[1:] {
		sent, err := x509.ParseCertificate(der)
		if err == nil {
			known = append(known, sent)
		}
	}
	// A bundle may keep a CA's expired certificate beside the renewed one, so the newest comes first.
	newestFirst := slices.SortedStableFunc(slices.Values(bundle), func(a, b *x509.Certificate) int { return b.NotAfter.Compare(a.NotAfter) })
	known = append(known, newestFirst...)

	// Follow the issuers upwards, and stop before the self-signed root.
	child := identity.Leaf
	for {
		at := slices.IndexFunc(known, func(ca *x509.Certificate) bool { return issued(ca, child) && !issued(ca, ca) })
		if at < 0 {
			return
		}
		child = known[at]
		known = slices.Delete(known, at, at+1)
		if !slices.ContainsFunc(identity.Certificate, func(der []byte) bool { return bytes.Equal(der, child.Raw) }) {
			identity.Certificate = append(identity.Certificate, child.Raw)
		}
	}
}

func issued(ca, child *x509.Certificate) bool {
	return bytes.Equal(ca.RawSubject, child.RawIssuer) && ca.CheckSignature(child.SignatureAlgorithm, child.RawTBSCertificate, child.Signature) == nil
}

func (r *resolver) identity() *tls.Certificate {
	earlierErrors := len(r.errs)
	certificate := r.pemSetting(ClientCertificate)
	key := r.pemSetting(ClientKey)
	switch {
	case len(r.errs) > earlierErrors, certificate.blocks == nil && key.blocks == nil:
		return nil
	// One file may hold both the certificate and the key.
	case key.blocks == nil && slices.ContainsFunc(certificate.blocks, isPrivateKey):
		key = certificate
	case certificate.blocks == nil && slices.ContainsFunc(key.blocks, isCertificate):
		certificate = key
	case key.blocks == nil:
		r.missingHalf(ClientKey, certificate.from)
		return nil
	case certificate.blocks == nil:
		r.missingHalf(ClientCertificate, key.from)
		return nil
	}

	chain, err := certificatesIn(certificate.blocks)
	if err != nil {
		r.invalid(certificate.from, err)
		return nil
	}
	signer, err := privateKeyIn(key.blocks)
	if err != nil {
		r.invalid(key.from, err)
		return nil
	}
	identity := pair(chain, signer)
	if identity == nil {
		r.invalid(key.from, fmt.Errorf("the key does not match the certificate in %s; use the two that were issued together", certificate.from.withVariable()))
	}
	return identity
}

// pair returns the key with its chain, and puts the key's own certificate first wherever the file had it.
// It returns nil if no certificate matches the key.
func pair(chain []*x509.Certificate, key crypto.Signer) *tls.Certificate {
	identity := &tls.Certificate{PrivateKey: key}
	public, canCompare := key.Public().(interface{ Equal(crypto.PublicKey) bool })
	for _, certificate := range chain {
		if identity.Leaf == nil && canCompare && public.Equal(certificate.PublicKey) {
			identity.Leaf = certificate
			identity.Certificate = slices.Insert(identity.Certificate, 0, certificate.Raw)
		} else {
			identity.Certificate = append(identity.Certificate, certificate.Raw)
		}
	}
	if identity.Leaf == nil {
		return nil
	}
	return identity
}

func isCertificate(block pem.Block) bool { return block.Type == "CERTIFICATE" }

func isPrivateKey(block pem.Block) bool { return strings.HasSuffix(block.Type, "PRIVATE KEY") }

// certificatesIn returns the certificates that it can parse. If one is damaged, it returns an error as well.
func certificatesIn(blocks []pem.Block) (certificates []*x509.Certificate, damage error) {
	for _, block := range blocks {
		if !isCertificate(block) {
			continue
		}
		certificate, err := x509.ParseCertificate(block.Bytes)
		if err == nil {
			certificates = append(certificates, certificate)
		} else {
			damage = fmt.Errorf("a certificate in it is damaged (%w); copy it again", err)
		}
	}
	if certificates == nil && damage == nil {
		return nil, fmt.Errorf("it has a %s block but no certificate; check that the files are not swapped", blocks[0].Type)
	}
	return certificates, damage
}

func privateKeyIn(blocks []pem.Block) (crypto.Signer, error) {
	at := slices.IndexFunc(blocks, isPrivateKey)
	if at < 0 {
		return nil, fmt.Errorf("it has a %s block but no private key; check that the files are not swapped", blocks[0].Type)
	}
	block := blocks[at]
	if block.Type == encryptedKey {
		return nil, errors.New("the key is encrypted; decrypt it with: openssl pkey -in ENCRYPTED.key -out PLAIN.key")
	}

	rsaKey, err := x509.ParsePKCS1PrivateKey(block.Bytes)
	if err == nil {
		return rsaKey, nil
	}
	ecKey, err := x509.ParseECPrivateKey(block.Bytes)
	if err == nil {
		return ecKey, nil
	}
	pkcs8Key, err := x509.ParsePKCS8PrivateKey(block.Bytes)
	signer, canSign := pkcs8Key.(crypto.Signer)
	if err == nil && canSign {
		return signer, nil
	}
	return nil, fmt.Errorf("its %s block is not a PKCS#1, PKCS#8 or EC key; use the key that was issued with the certificate", block.Type)
}
