package transport

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"net/http"
	"strings"
	"testing"
	"time"
)

func TestCommonName_IsRefusedUnderASystemCA(t *testing.T) {
	_, key, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{Subject: pkix.Name{CommonName: "assurance.test"}, NotAfter: time.Now().Add(time.Hour)}
	der, _ := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	certificate, err := x509.ParseCertificate(der)
	if err != nil {
		t.Fatal(err)
	}
	system := x509.NewCertPool()
	system.AddCert(certificate)
	if err := verify([]*x509.Certificate{certificate}, "assurance.test", system, x509.NewCertPool()); err == nil || !strings.Contains(err.Error(), "only under the configured CA") {
		t.Fatalf("got %v", err)
	}
}

func TestRetryAfter_ReadsSecondsAndDatesUpToALimit(t *testing.T) {
	inFourMinutes := time.Now().Add(4 * time.Minute).UTC().Format(http.TimeFormat)
	for header, want := range map[string]time.Duration{
		"": 0, "soon": 0, "-1": 0, "120": 2 * time.Minute, "86400": longestRetryAfter, inFourMinutes: 4 * time.Minute,
	} {
		got := retryAfter(http.Header{"Retry-After": {header}})
		if got.Round(time.Minute) != want {
			t.Errorf("Retry-After %q: got %s, want %s", header, got, want)
		}
	}
}
