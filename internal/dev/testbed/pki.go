package testbed

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"time"
)

// ServerName is in the certificate of every TLS server in the tests, along with 127.0.0.1. It never resolves.
const ServerName = "assurance.test"

// Identity is a certificate and its key.
type Identity struct {
	Certificate *x509.Certificate
	Key         crypto.Signer
	t           T
}

// NewCA returns a self-signed certificate authority, as an installation has.
func NewCA(t T) Identity {
	ca := Identity{t: t, Key: newKey(t), Certificate: authority("Test CA")}
	return ca.sign(ca.Certificate, ca.Key)
}

func authority(name string) *x509.Certificate {
	return &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotAfter: time.Now().Add(time.Hour),
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	}
}

// Change alters a certificate before it is signed.
type Change func(*x509.Certificate)

// IssueCA makes a site CA below this one.
func (i Identity) IssueCA(changes ...Change) Identity {
	return i.sign(authority("Site CA"), newKey(i.t), changes...)
}

// CommonNameOnly removes the alternative names. The certificates of older installations have none.
func CommonNameOnly(name string) Change {
	return func(c *x509.Certificate) {
		c.Subject.CommonName = name
		c.DNSNames = nil
		c.IPAddresses = nil
	}
}

// NoAddress leaves ServerName as the only name.
func NoAddress(c *x509.Certificate) { c.IPAddresses = nil }

// Expired ends the certificate a day ago.
func Expired(c *x509.Certificate) { c.NotAfter = time.Now().Add(-24 * time.Hour) }

func newKey(t T) crypto.Signer {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	Must(t, err)
	return key
}

// Issue makes a certificate that serves a client or a server, for a new EC key.
func (i Identity) Issue(changes ...Change) Identity { return i.IssueFor(newKey(i.t), changes...) }

// IssueFor is Issue for a given key.
func (i Identity) IssueFor(key crypto.Signer, changes ...Change) Identity {
	return i.sign(&x509.Certificate{
		Subject: pkix.Name{CommonName: "api"}, NotAfter: time.Now().Add(time.Hour),
		DNSNames: []string{ServerName}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
	}, key, changes...)
}

func (i Identity) sign(template *x509.Certificate, key crypto.Signer, changes ...Change) Identity {
	for _, change := range changes {
		change(template)
	}
	der, err := x509.CreateCertificate(rand.Reader, template, i.Certificate, key.Public(), i.Key)
	Must(i.t, err)
	certificate, err := x509.ParseCertificate(der)
	Must(i.t, err)
	return Identity{Certificate: certificate, Key: key, t: i.t}
}

// PEM wraps DER bytes.
func PEM(label string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der}))
}

// CertificatePEM is the certificate as text.
func (i Identity) CertificatePEM() string { return PEM("CERTIFICATE", i.Certificate.Raw) }

// KeyPEM is the key as PKCS#8 text.
func (i Identity) KeyPEM() string {
	der, err := x509.MarshalPKCS8PrivateKey(i.Key)
	Must(i.t, err)
	return PEM("PRIVATE KEY", der)
}

// Pool trusts this certificate alone.
func (i Identity) Pool() *x509.CertPool {
	pool := x509.NewCertPool()
	pool.AddCert(i.Certificate)
	return pool
}

// TLS is the identity as crypto/tls wants it.
func (i Identity) TLS() []tls.Certificate {
	return []tls.Certificate{{Certificate: [][]byte{i.Certificate.Raw}, PrivateKey: i.Key}}
}

// NewTLSServer returns a server that this CA has signed, and that accepts this CA's client certificates. The caller starts it.
func (i Identity) NewTLSServer(handler http.Handler) *httptest.Server {
	server := httptest.NewUnstartedServer(handler)
	server.TLS = &tls.Config{Certificates: i.Issue().TLS(), ClientCAs: i.Pool(), ClientAuth: tls.VerifyClientCertIfGiven}
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	i.t.Cleanup(server.Close)
	return server
}
