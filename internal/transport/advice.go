package transport

import (
	"fmt"
	"net/http"
	"strings"
)

// AddAdvice completes a failure with its request's method and path, and with the user's next step.
func (c *Client) AddAdvice(r Request, failure *Error) *Error {
	failure.Method = r.Method
	failure.Path = c.config.Endpoint.Path + r.Path
	quotesServer := failure.Status != 0 && failure.Cause != Redirected && !failure.isOwnMessage
	failure.hidesMessage = c.config.HideServerMessages && quotesServer
	failure.Advice = c.advice(r, failure)
	return failure
}

func (c *Client) advice(r Request, failure *Error) string {
	checkEndpoint := fmt.Sprintf("Check that endpoint (UNIFIEDASSURANCE_ENDPOINT), now %s, is the Unified Assurance server", c.config.Endpoint)
	switch failure.Cause {
	case Disconnected, Unreachable:
		if strings.Contains(failure.Message, "handshake failure") || strings.Contains(failure.Message, "protocol version") {
			return "The server and the provider agree on no TLS version or cipher. The server must offer TLS 1.2 or later, with an ECDHE cipher."
		}
		return checkEndpoint + " and can be reached from here, through HTTPS_PROXY if that is set."
	case TimedOut:
		return fmt.Sprintf("No whole reply came within %s. If the server is slow, raise request_timeout (UNIFIEDASSURANCE_REQUEST_TIMEOUT).", c.config.Timeout)
	case NotTLS:
		return "This port speaks plain HTTP. " + checkEndpoint + ", with its HTTPS port."
	case Untrusted:
		if strings.Contains(failure.Message, "expired") {
			return "The server's certificate, or its CA's, is out of date. Have it renewed, or correct this machine's clock."
		}
		return "The server's certificate is not trusted. Set ca_certificate or ca_certificate_file (UNIFIEDASSURANCE_CA_CERTIFICATE_FILE) " +
			"to the installation's BundleCA.crt."
	case WrongName:
		return "Use one of those names in endpoint. If the server is reached by an address or a tunnel, put the name in " + serverNameSetting + "."
	case CertificateMissing:
		return "The server wants a client certificate, and none is configured. " + setCertificate
	case CertificateAskedLate:
		return "The server asks for a client certificate only after the handshake. The provider can answer that under TLS 1.2 alone, which the server does not offer. " +
			"Have its administrator move SSLVerifyClient to the virtual host, or add TLSv1.2 to SSLProtocol."
	case CertificateRejected:
		return "The server did not accept the client certificate. " + checkCertificate +
			" If a site CA issued it, ca_certificate must hold that CA too, and the server's SSLVerifyDepth must be at least 2."
	case Unauthorized:
		return c.credentialAdvice()
	case Forbidden:
		return c.forbiddenAdvice(r, failure)
	case Redirected:
		return "Redirects are not followed, as the endpoint is probably wrong. " + checkEndpoint + "."
	case Busy:
		return "The server is busy or down. Try again later, raise max_retries or lower max_concurrent_requests."
	case Unreadable, TooLarge:
		advice, isFromWebServer := webServerAdvice[failure.Status]
		if isFromWebServer {
			return advice
		}
		return checkEndpoint + ", and that no proxy or login page answers in its place."
	case Incomplete:
		return "A short list is never used. Try again, and check that no proxy drops the start and limit parameters."
	case APIFailure, NoRecord:
		if failure.hidesMessage {
			return "Look in the server's logs for the cause. Its own words are left out here, as they may hold the site's names."
		}
		return "Correct what the server names, or look in its logs for the cause, and try again."
	case Interrupted:
	}
	return ""
}

const (
	serverNameSetting   = "tls_server_name (UNIFIEDASSURANCE_TLS_SERVER_NAME)"
	certificateSettings = "client_certificate and client_key, or their _file forms (UNIFIEDASSURANCE_CLIENT_CERTIFICATE_FILE, UNIFIEDASSURANCE_CLIENT_KEY_FILE)"

	setCertificate   = "Set " + certificateSettings + ", such as to the installation's User-api.crt and User-api.key."
	checkCertificate = "Check " + certificateSettings + ": the certificate must be in date, and issued by the installation's CA to an enabled account."
	sendServerName   = "The web server has no site under the name that was sent. Put the server's own name in endpoint, or in " + serverNameSetting + "."
)

var webServerAdvice = map[int]string{
	http.StatusMisdirectedRequest:    sendServerName,
	http.StatusRequestEntityTooLarge: "The web server or a gateway limits the size of a request. Have its administrator raise the limit, which in Apache is LimitRequestBody.",
}

func (c *Client) forbiddenAdvice(r Request, failure *Error) string {
	wasAsked := c.connections.certificateRequests.Load() > 0
	switch {
	case failure.isFromAPI:
		// The request got past the web server, so the certificate is not the problem.
	case strings.Contains(failure.Message, "Server Name Indication"):
		return sendServerName
	case wasAsked && c.config.Identity == nil:
		return "The web server asked for a client certificate, and none is configured. " + setCertificate + " If it does not need one, the account " + r.PermissionHint
	case wasAsked:
		return "The account " + r.PermissionHint + " If it has that, the web server may not admit this client_certificate."
	}
	return "The account " + r.PermissionHint
}

func (c *Client) credentialAdvice() string {
	if c.config.Username == "" {
		return "The server did not accept the client certificate. " + checkCertificate
	}
	advice := "The server did not accept the credentials. Check username and password (UNIFIEDASSURANCE_USERNAME, UNIFIEDASSURANCE_PASSWORD)."
	return advice + whitespaceAdvice("username", c.config.Username) + whitespaceAdvice("password", c.config.Password)
}

func whitespaceAdvice(setting, value string) string {
	if value == strings.TrimSpace(value) {
		return ""
	}
	return " The " + setting + " begins or ends with whitespace, such as a file's final newline, which was sent as part of it."
}
