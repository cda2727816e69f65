package check_test

import (
	"context"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/check"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

func TestMain(m *testing.M) {
	retry.FirstWaitSetting = "1ms"
	m.Run()
}

// report is what a check printed.
type report struct {
	text   string
	passed bool
}

func runCheck(ctx context.Context, endpoint string, write bool, more settings.Values) report {
	values := settings.Values{settings.Endpoint: endpoint, settings.Username: sandbox.Username, settings.Password: sandbox.Password, settings.MaxRetries: "1"}
	maps.Copy(values, more)
	environment := map[string]string{}
	for name, value := range values {
		environment[name.Variable()] = value
	}
	var out strings.Builder
	passed := check.Run(ctx, &out, check.Options{Getenv: func(v string) string { return environment[v] }, Write: write})
	return report{out.String(), passed}
}

func reading(t *testing.T, bed *testbed.Bed) report {
	return runCheck(t.Context(), bed.URL, false, nil)
}
func writing(t *testing.T, bed *testbed.Bed) report { return runCheck(t.Context(), bed.URL, true, nil) }

func (r report) passes(t *testing.T, phrases ...string) report {
	t.Helper()
	testbed.Equal(t, "the result of\n"+r.text, r.passed, true)
	testbed.Says(t, r.text, phrases...)
	testbed.Omits(t, r.text, "FAIL")
	return r
}

func (r report) fails(t *testing.T, phrases ...string) report {
	t.Helper()
	testbed.Equal(t, "the result of\n"+r.text, r.passed, false)
	testbed.Says(t, r.text, phrases...)
	return r
}

func (r report) toPaste() string {
	_, part, _ := strings.Cut(r.text, "paste from here")
	return part
}

// dialect reads the command on the last line.
func (r report) dialect() (dialect dialects.Dialect) {
	lines := strings.Split(strings.TrimSpace(r.text), "\n")
	_, flags, _ := strings.Cut(lines[len(lines)-1], " sandbox ")
	for flag := range slices.Chunk(strings.Fields(flags), 2) {
		dialect = append(dialect, dialects.Answer(flag[0][1:]+"="+flag[1]))
	}
	return dialect
}

// speltOut has every answer of a dialect, defaults too, but for some questions.
func speltOut(dialect dialects.Dialect, except ...string) (all dialects.Dialect) {
	for _, question := range dialects.Questions {
		answer := question.Answers[max(slices.IndexFunc(question.Answers, dialect.Has), 0)]
		name, _ := answer.Split()
		if !slices.Contains(except, name) {
			all = append(all, answer)
		}
	}
	return all
}

// answering serves a body in place of the sandbox, wherever the request's method and URL match.
func answering(t *testing.T, bed *testbed.Bed, pattern string, status int, body string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !regexp.MustCompile(pattern).MatchString(r.Method + " " + r.URL.String()) {
			bed.ServeHTTP(w, r)
			return
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
	t.Cleanup(server.Close)
	return server.URL
}
