package acceptance

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
)

var teamSeeds = flag.Int("team-seeds", 1, "how many random histories of a team's repository to try, in each style")

// This test edits a team's data file at random, and applies each step with the real CLI.
// It also compares the review of each plan with what the apply really did, and an audit with the result.
func TestTeamRepository_RandomEditsApplyAndMatchTheirReview(t *testing.T) {
	t.Parallel()
	for style := range teamStyles {
		for seed := range *teamSeeds {
			t.Run(fmt.Sprintf("by %s/seed %d", style, seed), func(t *testing.T) {
				runTeamHistory(t, style, uint64(seed))
			})
		}
	}
}

func runTeamHistory(t *testing.T, style string, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 21))
	dialect := slices.DeleteFunc(testbed.RandomDialect(random), func(a dialects.Answer) bool { return a == dialects.GroupDeleteMissing })
	parallelism := fmt.Sprint("-parallelism=", pick(random, 1, 2, 10, 30))
	t.Log(dialect, parallelism)

	p := newProject(t, dialect...).configure(teamStyles[style])
	if style == "module" {
		p.needsTeamModule().copyTeamModule(glob(t, "examples/modules/team-access")[0])
		p.run("get")
	}
	editor := newTeamEditor(p, random, style)

	takeInterimContents := p.watchWrites()
	testbed.Must(t, p.Write("policy.yaml", teamPolicy))

	var groupKeys map[int]string
	applied := managed{moment: p.now()}
	for step := range 5 {
		var edits []string
		if step > 0 && random.IntN(3) > 0 {
			edits = append(edits, editor.editServer())
		}
		for range 2 + random.IntN(3) {
			edits = append(edits, editor.editFile())
		}
		t.Logf("step %d: %s", step, strings.Join(edits, ", "))
		want := editor.save()

		plan := p.run("plan", "-out=saved", parallelism)
		before := readGroupAccess(p.Bed, groupKeys)
		planned := p.now()
		planJSON := p.run("show", "-json", "saved").text
		status, report := p.reviewAsJSON(planJSON, "-forbid", "AAA/Roles:update")
		policyStatus, policyReport := p.reviewAsJSON(planJSON, "-policy", "policy.yaml")
		apply := p.run("apply", parallelism, "saved")

		testbed.Equal(t, "the server after\n"+plan.text, readAccess(p.Bed), want)
		requireOnlyExpectedWarnings(t, plan.text+apply.text)
		p.plansNothing()

		groupKeys = editor.groupKeys()
		after := readGroupAccess(p.Bed, groupKeys)
		p.checkPolicyReview(policyStatus, policyReport, before, after, takeInterimContents())
		p.checkAudit()
		if len(report.Unknown) == 0 {
			p.checkMoves(report, planned, p.now())
			editor.checkOutsideChanges(report, applied, planned, p.now())
		}
		applied = editor.managedNow()

		happened := changesBetween(before, after)
		if p.Dialect.Has(dialects.RowsCatalogue) {
			// Such a server does not show who has a permission without operations.
			happened = slices.DeleteFunc(happened, func(line string) bool { return strings.HasSuffix(line, "[]") })
		}
		checkReview(t, style, status, report, happened)
	}
	if style == "module" {
		editor.keepChangesMadeByHand()
	}
}

// watchWrites points the project at a second address of the sandbox. The function that it returns
// gives what the sandbox held after each write since the last call.
func (p *project) watchWrites() func() []map[string]groupAccess {
	// Requests take turns, so that no write falls between the reads of one observation.
	var turn sync.Mutex
	var observed []map[string]groupAccess
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		turn.Lock()
		defer turn.Unlock()
		p.ServeHTTP(w, r)
		if r.Method != http.MethodGet {
			observed = append(observed, readGroupAccess(p.Bed, nil))
		}
	}))
	p.t.Cleanup(server.Close)
	p.Env = append(p.Env, "UNIFIEDASSURANCE_ENDPOINT="+server.URL)

	return func() []map[string]groupAccess {
		turn.Lock()
		defer turn.Unlock()
		taken := observed
		observed = nil
		return taken
	}
}

var (
	warningSummary = regexp.MustCompile(`Warning: .*`)
	// The edits can give a group more access, shift single grants, take AAA/Roles from a role,
	// remove a user who was moved outside, destroy a subgroup, rename an account, and restrict to the root.
	expectedWarning = regexp.MustCompile(`gains? access|The role already has|may lock the provider out|not moved to the fallback|may take data away|no longer mean one user|may restrict nothing`)
)

func requireOnlyExpectedWarnings(t *testing.T, output string) {
	for _, warning := range warningSummary.FindAllString(output, -1) {
		if !expectedWarning.MatchString(warning) {
			t.Fatalf("unexpected warning:\n%s", output)
		}
	}
}
