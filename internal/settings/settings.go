// Package settings turns provider attributes and environment variables into a transport.Config.
// The provider and the commands both use it.
//
// It imports only transport and retry.
package settings

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Name is a provider attribute.
type Name string

// The settings.
const (
	Endpoint              Name = "endpoint"
	Username              Name = "username"
	Password              Name = "password"
	ClientCertificate     Name = "client_certificate"
	ClientCertificateFile Name = "client_certificate_file"
	ClientKey             Name = "client_key"
	ClientKeyFile         Name = "client_key_file"
	CACertificate         Name = "ca_certificate"
	CACertificateFile     Name = "ca_certificate_file"
	TLSServerName         Name = "tls_server_name"
	Headers               Name = "headers"
	InsecureSkipVerify    Name = "insecure_skip_verify"
	RequestTimeout        Name = "request_timeout"
	MaxRetries            Name = "max_retries"
	MaxConcurrentRequests Name = "max_concurrent_requests"
)

// Names lists every setting.
var Names = []Name{
	Endpoint, Username, Password, ClientCertificate, ClientCertificateFile, ClientKey, ClientKeyFile, CACertificate, CACertificateFile,
	TLSServerName, Headers, InsecureSkipVerify, RequestTimeout, MaxRetries, MaxConcurrentRequests,
}

// Variable returns the environment variable that the setting falls back on.
func (n Name) Variable() string { return "UNIFIEDASSURANCE_" + strings.ToUpper(string(n)) }

func (n Name) withVariable() string { return fmt.Sprintf("%s (%s)", string(n), n.Variable()) }

// Values holds settings as text, and headers as a JSON object. An empty value counts as unset.
type Values map[Name]string

// Error is a setting that is missing or cannot be used. It never quotes a secret.
type Error struct {
	Name            Name
	Summary, Detail string
}

func (e *Error) Error() string { return e.Summary + ": " + e.Detail }

// resolver collects every error, so that one run reports them all.
type resolver struct {
	explicit Values
	getenv   func(string) string
	errs     []error
}

// Resolve builds a configuration from explicit values and the environment. An explicit value wins.
// The returned error joins one *Error for each setting that is missing or invalid.
func Resolve(explicit Values, getenv func(string) string) (transport.Config, error) {
	r := &resolver{explicit: explicit, getenv: getenv}
	config := transport.Config{
		Username:       r.value(Username),
		Password:       r.value(Password),
		Timeout:        r.duration(RequestTimeout, time.Minute),
		MaxRetries:     r.count(MaxRetries, 5, 0),
		MaxConcurrent:  r.count(MaxConcurrentRequests, 10, 1),
		FirstRetryWait: retry.DefaultFirstWait(),
	}

	config.Endpoint = r.endpoint()
	r.configureTLS(&config)
	config.Headers = r.headers(config.Username != "")
	r.checkCredentials(config.Username, config.Password)
	return config, errors.Join(r.errs...)
}

func (r *resolver) endpoint() *url.URL {
	text := r.trimmed(Endpoint)
	if text == "" {
		r.fail(Endpoint, "Missing endpoint", "Set %s to the Unified Assurance server, such as https://assurance.example.com.", Endpoint.withVariable())
		return nil
	}
	endpoint, err := transport.ParseEndpoint(text)
	if err != nil {
		r.invalid(Endpoint, err)
	}
	return endpoint
}

func (r *resolver) checkCredentials(username, password string) {
	switch {
	case username != "" && password == "":
		r.missingHalf(Password, Username)
	case username == "" && password != "":
		r.missingHalf(Username, Password)
	case strings.Contains(username, ":"):
		r.invalid(Username, errors.New("basic authentication cannot carry a colon in a user name; put the password in "+Password.withVariable()))
	case username == "" && r.value(ClientCertificate)+r.value(ClientCertificateFile)+r.value(ClientKey)+r.value(ClientKeyFile) == "":
		r.fail(Username, "Missing credentials", "Set %s and %s, or %s and %s. The last two also have forms without _file, which take PEM text.",
			Username.withVariable(), Password.withVariable(), ClientCertificateFile.withVariable(), ClientKeyFile.withVariable())
	}
}

func (r *resolver) value(name Name) string {
	if r.explicit[name] != "" {
		return r.explicit[name]
	}
	return r.getenv(name.Variable())
}

func (r *resolver) trimmed(name Name) string { return strings.TrimSpace(r.value(name)) }

func (r *resolver) duration(name Name, fallback time.Duration) time.Duration {
	text := r.trimmed(name)
	if text == "" {
		return fallback
	}
	value, err := time.ParseDuration(text)
	if err != nil || value <= 0 {
		r.invalid(name, fmt.Errorf(`%q is not a positive duration with a unit; write it like "60s" or "2m"`, text))
	}
	return value
}

func (r *resolver) count(name Name, fallback, least int) int {
	text := r.trimmed(name)
	if text == "" {
		return fallback
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < least {
		r.invalid(name, fmt.Errorf("it is %q; use a whole number of at least %d", text, least))
	}
	return value
}

func (r *resolver) boolean(name Name) bool {
	text := r.trimmed(name)
	value, err := strconv.ParseBool(text)
	if err != nil && text != "" {
		r.invalid(name, fmt.Errorf("it is %q; use true or false", text))
	}
	return value
}

func (r *resolver) fail(name Name, summary, format string, args ...any) {
	r.errs = append(r.errs, &Error{Name: name, Summary: summary, Detail: fmt.Sprintf(format, args...)})
}

func (r *resolver) invalid(name Name, cause error) {
	r.fail(name, "Invalid "+string(name), "The value of %s cannot be used: %s.", name.withVariable(), cause)
}

// missingHalf reports that only one of a pair is set, such as a username without a password.
func (r *resolver) missingHalf(missing, present Name) {
	wanted := missing.withVariable()
	file, hasFileForm := fileForms[missing]
	if hasFileForm {
		wanted += " or " + file.withVariable()
	}
	r.fail(missing, "Missing "+string(missing), "%s is set, so %s must be set too.", present.withVariable(), wanted)
}
