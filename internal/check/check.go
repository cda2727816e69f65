// Package check implements the check command. It tries a server step by step, with the provider's own
// settings and client, and finds out the server's dialect.
//
// Users paste its output into public bug reports, so it prints no secret, none of the site's names,
// and none of the server's own messages. It may import any package except provider, cli and sandbox.
package check

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/settings"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Options say what Run may do.
type Options struct {
	Getenv func(string) string
	// Write allows the check to create, change and delete a throwaway role and user group.
	Write bool
}

// run is one check of one server.
type run struct {
	*report
	config  transport.Config
	client  *api.Client
	session *session.Session
	traffic traffic
	site    site
	dialect findings
	// isSignedIn is false until a reply has shown that the server accepts the credentials.
	isSignedIn bool
}

// Run prints each step as it ends, and reports whether the provider can work and nothing was left behind.
func Run(ctx context.Context, out io.Writer, options Options) bool {
	r := &run{report: &report{out: out}, dialect: newFindings()}
	if r.loadSettings(options) && r.connect(ctx) && r.read(ctx) {
		r.observe(ctx)
		r.timeRequests()
		if options.Write && ctx.Err() == nil {
			r.write(ctx)
		}
	}
	if ctx.Err() != nil {
		r.fail("interrupted", errors.New("the check was stopped before its end; run it again"))
	}
	r.printConclusion(options.Write)
	return !r.hasFailed()
}

// loadSettings reads the settings as the provider does. It prints where each came from, but no value.
func (r *run) loadSettings(options Options) bool {
	sources := []string{"from the environment; a provider block is not read"}
	for _, name := range settings.Names {
		if options.Getenv(name.Variable()) != "" {
			sources = append(sources, fmt.Sprintf("%s from %s", name, name.Variable()))
		}
	}
	config, err := settings.Resolve(nil, options.Getenv)
	if err != nil {
		r.fail("settings", errors.Join(errors.New(strings.Join(sources, "\n")), err))
		return false
	}
	r.pass("settings", "%s", strings.Join(sources, "\n"))

	config.UserAgent = release.UserAgent()
	config.HideServerMessages = true
	r.traffic.watch(&config)
	r.config = config
	r.client = api.NewClient(config)
	r.session = session.WithClient(r.client)
	r.site.hide(r.client.Account(), config.Password, config.Endpoint.Hostname(), config.ServerName)
	for _, values := range config.Headers {
		r.site.hide(values...)
	}

	proxy, err := config.Proxy()
	switch {
	case err != nil:
		r.fail("proxy", errors.New("the proxy that the environment names cannot be used; correct HTTPS_PROXY"))
		return false
	case proxy == nil:
		r.pass("proxy", "none")
	default:
		r.pass("proxy", "%s://%s, from HTTPS_PROXY", proxy.Scheme, proxy.Host)
	}
	return true
}

func (r *run) timeRequests() {
	median, count := r.traffic.median()
	r.pass("request time", "%.1f ms, the median of %d requests", float64(median)/float64(time.Millisecond), count)
}

// printConclusion prints the verdict, and then the part for bug reports, which names no host.
func (r *run) printConclusion(hasWritten bool) {
	switch {
	case r.hasFailed():
		r.paragraph("The check failed. Fix what is marked FAIL, and run it again.")
	case hasWritten:
		r.paragraph("The provider can read and write on this server.")
	default:
		r.paragraph("The provider can read from this server. check -write tries writing too.")
	}
	r.dialect.explain(r.report)
	r.paragraph("--- For a bug report, paste from here to the end. It names no host. ---")
	r.paragraph("%s %s, %s/%s\n%s", release.Name, release.Version, runtime.GOOS, runtime.GOARCH, r.summary())
	r.dialect.print(r.report, hasWritten)
}
