package api

import (
	"fmt"
	"net/http"
	"strings"
)

var operationOfMethod = map[string]string{
	http.MethodGet:    "read",
	http.MethodPost:   "create",
	http.MethodPut:    "update",
	http.MethodDelete: "delete",
}

// explain completes a failure with the request that it is about and the next step.
func (c *Client) explain(r request, failure *Error) *Error {
	failure.Request = r.method + " " + c.config.Endpoint.Path + r.path()
	failure.Advice = c.advice(r, failure)
	return failure
}

func (c *Client) advice(r request, failure *Error) string {
	checkEndpoint := fmt.Sprintf("Check that endpoint (UNIFIEDASSURANCE_ENDPOINT), now %s, is the Unified Assurance server", c.config.Endpoint)
	switch failure.Kind {
	case Disconnected, Unreachable:
		return checkEndpoint + " and can be reached from here, through HTTPS_PROXY if that is set."
	case TimedOut:
		return fmt.Sprintf("No whole reply came within %s. If the server is slow, raise request_timeout (UNIFIEDASSURANCE_REQUEST_TIMEOUT).", c.config.Timeout)
	case NotTLS:
		return "This port speaks plain HTTP. " + checkEndpoint + ", with its HTTPS port."
	case Untrusted:
		return "The server's certificate is not trusted. Set ca_certificate or ca_certificate_file (UNIFIEDASSURANCE_CA_CERTIFICATE_FILE) " +
			"to the installation's BundleCA.crt, and use a host name in endpoint that the certificate lists."
	case CertificateRejected:
		return "The server wants a client certificate that it trusts. " + checkCertificate
	case Unauthorized:
		return c.credentialAdvice()
	case Forbidden:
		return fmt.Sprintf("The account needs %s on %s. Grant that to the role of the account's user group.", operationOfMethod[r.method], r.route)
	case Redirected:
		return "Redirects are not followed, as the endpoint is probably wrong. " + checkEndpoint + "."
	case Busy:
		return "The server is busy or down. Try again later, raise max_retries or lower max_concurrent_requests."
	case Unreadable, TooLarge:
		return checkEndpoint + ", and that no proxy or login page answers in its place."
	case Incomplete:
		return "A short list is never used. Try again, and check that no proxy drops the start and limit parameters."
	case Refused, NoRecord:
		return "Correct what the server names, or look in its logs for the cause, and try again."
	case Interrupted:
	}
	return ""
}

const checkCertificate = "Check client_certificate and client_key, or their _file forms (UNIFIEDASSURANCE_CLIENT_CERTIFICATE_FILE, " +
	"UNIFIEDASSURANCE_CLIENT_KEY_FILE): the installation's CA must have issued the certificate, to an enabled account."

func (c *Client) credentialAdvice() string {
	if c.config.Username == "" {
		return "The server did not accept the client certificate. " + checkCertificate
	}
	advice := "The server did not accept the credentials. Check username and password (UNIFIEDASSURANCE_USERNAME, UNIFIEDASSURANCE_PASSWORD)."
	for _, value := range [][2]string{{"username", c.config.Username}, {"password", c.config.Password}} {
		if value[1] != strings.TrimSpace(value[1]) {
			advice += " The " + value[0] + " begins or ends with whitespace, such as a file's final newline, which was sent as part of it."
		}
	}
	return advice
}
