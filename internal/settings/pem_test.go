package settings

import (
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestPEM_AsPeopleSaveIt(t *testing.T) {
	ca := testbed.NewCA(t)
	client, endpoint := ca.Issue(), serveTLS(ca).URL
	breaks := func(with string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, "\n", with) }
	}
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(s string) string {
			encoded, err := unicode.UTF16(order, bom).NewEncoder().String(s)
			testbed.Must(t, err)
			return encoded
		}
	}
	for name, save := range map[string]func(string) string{
		"CRLF":               breaks("\r\n"),
		"CR":                 breaks("\r"),
		"indented":           breaks("\n \t "),
		"on one line":        breaks(" "),
		"escaped":            breaks(`\n`),
		"escaped CRLF":       breaks(`\r\n`),
		"byte-order mark":    func(s string) string { return "\ufeff" + s },
		"text before":        func(s string) string { return "Bag Attributes\n  friendlyName: caf\xe9\n" + s },
		"no final newline":   strings.TrimSpace,
		"UTF-16 LE":          utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":          utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 and no mark": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		t.Run(name, func(t *testing.T) {
			authority, certificate, key := save(ca.CertificatePEM()), save(client.CertificatePEM()), save(client.KeyPEM())
			connect(t, Values{Endpoint: endpoint, CACertificate: authority, ClientCertificate: certificate, ClientKey: key}, nil)
			connect(t, nil, Values{Endpoint: endpoint, CACertificateFile: file(t, authority), ClientCertificateFile: file(t, certificate), ClientKeyFile: file(t, key)})
		})
	}
}

func TestPEM_KeyFormatsAndBundles(t *testing.T) {
	ca := testbed.NewCA(t)
	rsaKey, err := rsa.GenerateKey(rand.Reader, 2048)
	testbed.Must(t, err)
	withRSA, withEC := ca.IssueFor(rsaKey), ca.Issue()
	sec1, err := x509.MarshalECPrivateKey(withEC.Key.(*ecdsa.PrivateKey))
	testbed.Must(t, err)
	both := file(t, withEC.KeyPEM()+withEC.CertificatePEM())

	bundle := testbed.NewCA(t).CertificatePEM() + testbed.PEM("CERTIFICATE", []byte("one that Go cannot parse")) + ca.CertificatePEM()
	environment := Values{Endpoint: serveTLS(ca).URL, CACertificate: bundle}
	for name, values := range map[string]Values{
		"PKCS#1":             {ClientCertificate: withRSA.CertificatePEM(), ClientKey: testbed.PEM("RSA PRIVATE KEY", x509.MarshalPKCS1PrivateKey(rsaKey))},
		"PKCS#8":             {ClientCertificate: withRSA.CertificatePEM(), ClientKey: withRSA.KeyPEM()},
		"EC":                 {ClientCertificate: withEC.CertificatePEM(), ClientKey: testbed.PEM("EC PARAMETERS", []byte{6}) + testbed.PEM("EC PRIVATE KEY", sec1)},
		"CA first":           {ClientCertificate: ca.CertificatePEM() + withEC.CertificatePEM(), ClientKey: withEC.KeyPEM()},
		"one file, as both":  {ClientCertificateFile: both, ClientKeyFile: both},
		"one file, as first": {ClientCertificateFile: both},
		"one file, as key":   {ClientKeyFile: both},
	} {
		t.Run(name, func(t *testing.T) { connect(t, values, environment) })
	}
}

func TestPEM_UnusableValueNamesTheCause(t *testing.T) {
	ca := testbed.NewCA(t)
	client := ca.Issue()
	key := client.KeyPEM()
	lines := strings.Split(key, "\n")
	bareKey := strings.Join(lines[1:len(lines)-2], "")
	for _, c := range []struct {
		name  Name
		value string
		says  string
	}{
		{ClientKey, strings.ReplaceAll(key, "PRIVATE", "ENCRYPTED PRIVATE"), "is encrypted"},
		{ClientKey, strings.Replace(key, "\n", "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n", 1), "is encrypted"},
		{ClientKey, ca.Issue().KeyPEM(), "does not match"},
		{ClientKey, client.CertificatePEM(), "no private key"},
		{ClientKey, key[:len(key)/2], "cut short"},
		{ClientKey, strings.Replace(key, lines[2], "!", 1), "damaged"},
		{ClientKey, base64.StdEncoding.EncodeToString([]byte(key)), "wrapped in base64"},
		{ClientKey, bareKey, "DER"},
		{ClientKey, "/etc/ssl/User-api.key", "looks like a path"},
		{CACertificate, "BundleCA.crt", "ca_certificate_file"},
		{CACertificate, key, "no certificate"},
		{CACertificate, testbed.PEM("CERTIFICATE", []byte("x")), "damaged"},
		{ClientKeyFile, key, "a path belongs here"},
		{ClientKeyFile, bareKey, "cannot be read"},
		{ClientKeyFile, "missing.key", `"missing.key" cannot be read`},
		{ClientKeyFile, file(t, ""), "empty"},
		{ClientKeyFile, file(t, "\x30\x82\x09\x51\x02\x01\x03\x30\x82"+strings.Repeat("\x09", 40)), "PKCS#12"},
		{CACertificateFile, file(t, string(ca.Certificate.Raw)), "DER"},
	} {
		values := Values{c.name: c.value}
		_, err := resolve(values, basic(Values{ClientCertificate: client.CertificatePEM(), ClientKey: key}))
		testbed.Fails(t, err, c.name.Variable(), c.says)
		testbed.Omits(t, err.Error(), lines[1])
		if strings.Contains(c.value, lines[1]) && !values.MayHoldSecret(c.name) {
			t.Errorf("%s: the line with the key would be shown", c.says)
		}
	}
}
