package transport

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"
)

func TestBackoff(t *testing.T) {
	client := New(Config{Endpoint: &url.URL{}, FirstRetryWait: time.Second, MaxConcurrent: 1})
	waitFor := func(retry int, header string) time.Duration {
		return client.backoff(retry, retryAfter(http.Header{"Retry-After": {header}}))
	}
	for _, c := range []struct {
		retry       int
		header      string
		least, most time.Duration
	}{
		{0, "", 500 * time.Millisecond, time.Second},
		{2, "soon", 2 * time.Second, 4 * time.Second},
		{1000, "-1", longestBackoff / 2, longestBackoff},
		{0, "7", 7 * time.Second, 8 * time.Second},
		{0, time.Now().Add(4 * time.Minute).UTC().Format(http.TimeFormat), 3 * time.Minute, 4*time.Minute + time.Second},
		{0, "86400", longestRetryAfter, longestRetryAfter + time.Second},
	} {
		distinct := map[time.Duration]bool{}
		for range 20 {
			wait := waitFor(c.retry, c.header)
			if distinct[wait] = true; wait < c.least || wait > c.most {
				t.Errorf("%+v: waits %s", c, wait)
			}
		}
		if len(distinct) == 1 {
			t.Errorf("%+v: no jitter", c)
		}
	}
}

func TestACommonNameUnderASystemCAIsRefused(t *testing.T) {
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
