package acceptance

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// standInGH keeps one pull request's comments as files. It lists the first one's ID, as the real filter would.
const standInGH = `#!/bin/sh
case "$*" in
  "api --paginate repos/o/r/issues/7/comments --jq "*) if [ -f "$COMMENTS/1" ]; then echo 1; fi ;;
  "api --silent --method PATCH repos/o/r/issues/comments/1 --field body=@review.md") cp review.md "$COMMENTS/1" ;;
  "api --silent repos/o/r/issues/7/comments --field body=@review.md") cp review.md "$COMMENTS/$(($(ls "$COMMENTS" | wc -l) + 1))" ;;
  *) echo "unexpected call: gh $*"; exit 1 ;;
esac
`

type workflow struct {
	Jobs map[string]struct {
		Env   map[string]string
		Steps []struct {
			Run, If string
			Env     map[string]string
		}
	}
}

// gitHub runs the shell steps of a repository's workflows, each time in a fresh clone.
type gitHub struct {
	*project
	bin, comments string
}

func newGitHub(p *project) gitHub {
	g := gitHub{project: p, bin: p.t.TempDir(), comments: p.t.TempDir()}
	testbed.Must(p.t, os.WriteFile(filepath.Join(g.bin, "gh"), []byte(standInGH), 0o700))
	testbed.Must(p.t, os.Symlink(tools.CLI, filepath.Join(g.bin, "terraform")))
	testbed.Must(p.t, os.Symlink(tools.Provider, filepath.Join(g.bin, release.Name)))
	g.git("init", "--quiet")
	return g
}

func (g gitHub) git(args ...string) {
	command := exec.CommandContext(g.t.Context(), "git", append([]string{"-c", "user.name=Test", "-c", "user.email=test@example.com"}, args...)...)
	command.Dir = g.Dir
	command.Env = []string{"HOME=" + g.bin}
	output, err := command.CombinedOutput()
	if err != nil {
		g.t.Fatalf("git %v: %v\n%s", args, err, output)
	}
}

var expression = regexp.MustCompile(`\$\{\{ (.*?) \}\}`)

// evaluate gives each expression its value. As on GitHub, one that is not set is empty.
func (g gitHub) evaluate(text string) string {
	values := map[string]string{
		"vars.ASSURANCE_ENDPOINT":           g.URL,
		"vars.ASSURANCE_READER_USERNAME":    sandbox.Username,
		"secrets.ASSURANCE_READER_PASSWORD": sandbox.Password,
		"vars.ASSURANCE_WRITER_USERNAME":    sandbox.Username,
		"secrets.ASSURANCE_WRITER_PASSWORD": sandbox.Password,
		"github.repository":                 "o/r",
		"github.event.number":               "7",
	}
	return expression.ReplaceAllStringFunc(text, func(match string) string { return values[expression.FindStringSubmatch(match)[1]] })
}

// runWorkflow commits the project's folder, and runs a workflow on it. It returns the log and the clone.
func (g gitHub) runWorkflow(name string, wantSuccess bool) (log printed, clone string) {
	g.t.Helper()
	clone = g.t.TempDir()
	g.git("add", "--all")
	g.git("commit", "--quiet", "--allow-empty", "--message", "Change access")
	g.git("clone", "--quiet", ".", clone)

	var file workflow
	testbed.Must(g.t, yaml.Unmarshal([]byte(read(g.t, filepath.Join(clone, ".github/workflows", name))), &file))
	testbed.Equal(g.t, "jobs", len(file.Jobs), 1)
	job := slices.Collect(maps.Values(file.Jobs))[0]

	log, hasFailed := printed{t: g.t}, false
	for _, step := range job.Steps {
		if step.Run == "" || hasFailed && step.If != "${{ !cancelled() }}" {
			continue
		}
		// GitHub would paste a value into the script, where it could run as code.
		testbed.Omits(g.t, step.Run, "${{")

		command := exec.CommandContext(g.t.Context(), "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
		command.Dir = clone
		command.Env = append(slices.Clone(g.Env), "TF_CLI_ARGS=-no-color", "COMMENTS="+g.comments,
			"PATH="+g.bin+string(os.PathListSeparator)+os.Getenv("PATH"), "GITHUB_STEP_SUMMARY="+filepath.Join(clone, "summary"))
		for _, variables := range []map[string]string{job.Env, step.Env} {
			for variable, value := range variables {
				command.Env = append(command.Env, variable+"="+g.evaluate(value))
			}
		}
		output, err := command.CombinedOutput()
		log.text += string(output)
		hasFailed = hasFailed || err != nil
	}
	testbed.Equal(g.t, "success of "+name+", which printed\n"+log.text, !hasFailed, wantSuccess)
	return log, clone
}

func (g gitHub) onlyComment() printed {
	comments := filesIn(g.t, g.comments)
	testbed.Equal(g.t, "comments", len(comments), 1)
	testbed.Equal(g.t, "the comment has the start that finds it again", strings.HasPrefix(comments["1"], "**Access review:"), true)
	return printed{g.t, comments["1"]}
}

func (g gitHub) edit(name, old, replacement string) {
	text := read(g.t, filepath.Join(g.Dir, name))
	testbed.Says(g.t, text, old)
	testbed.Must(g.t, g.Write(name, strings.Replace(text, old, replacement, 1)))
}

func TestWorkflows_GuardARepositoryFromTheExportOn(t *testing.T) {
	p := newProject(t).needsTeamModule()
	p.AddGroup("Leavers", p.SaveRole(sandbox.Role{Name: "No Access"}))
	p.SaveUser(sandbox.User{Username: "ana", Group: p.AddGroup("Old", p.SaveRole(sandbox.Role{Name: "Old", Grants: rows{"device/Zones": "r"}}))})
	p.Dir = t.TempDir()
	p.commandExits(0, "export", "-team", ".", "-fallback-group", "Leavers")
	g := newGitHub(p)

	// Without a backend, neither workflow plans.
	for _, name := range []string{"review.yml", "apply.yml"} {
		log, _ := g.runWorkflow(name, false)
		log.says("::error::main.tf has no backend").omits("Plan:")
	}
	g.onlyComment().says("the plan failed")

	// The first merge takes the server over.
	g.edit("main.tf", "terraform {", fmt.Sprintf("terraform {\nbackend \"local\" { path = %s }", tfcli.Quote(filepath.Join(t.TempDir(), "shared.tfstate"))))
	g.runWorkflow("apply.yml", true)
	testbed.Equal(t, "writes of the takeover", p.Writes(), 0)
	testbed.Must(t, os.Remove(filepath.Join(p.Dir, "imports.tf")))

	// A pull request makes ana an administrator. It is stopped, and would be again after a merge.
	g.edit("access.yaml", "username: ana, group: old", "username: ana, group: administrators")
	g.runWorkflow("review.yml", false)
	g.onlyComment().says("`ana` gets", "Only administrators and Terraform may change access")
	g.runWorkflow("apply.yml", false)

	// Instead it makes the first clean-up, which passes.
	g.edit("access.yaml", "username: ana, group: administrators", "username: ana, group: operators")
	withoutOld := regexp.MustCompile(`(?s)  - key: old\n.*?\n\n`).ReplaceAllString(read(t, filepath.Join(p.Dir, "access.yaml")), "")
	p.withAccessFile(withoutOld)
	g.runWorkflow("review.yml", true)
	g.onlyComment().says("`ana`").omits("Only administrators and Terraform may change access")
	testbed.Equal(t, "writes before the merge", p.Writes(), 0)

	g.runWorkflow("apply.yml", true)
	p.inGroup("Operators", "operator", "ana")
	p.RequireNoRole("Old")
	_, quietNight := g.runWorkflow("audit.yml", true)

	// The night after a change by hand shows both reports, and keeps the record.
	p.moveUser("ana", "Administrators")
	_, clone := g.runWorkflow("audit.yml", false)
	testbed.Says(t, read(t, filepath.Join(clone, "summary")), "`ana` is in `Administrators`, not in `Operators`", "Only administrators and Terraform may change access")
	for dir, wantChange := range map[string]bool{quietNight: true, clone: false} {
		records, _ := filepath.Glob(filepath.Join(dir, "audit-????-??-??.json"))
		testbed.Equal(t, "records", len(records), 1)
		testbed.Equal(t, "ana has changed", strings.Contains(p.commandExits(0, "audit", "-since", records[0]).text, "`ana`"), wantChange)
	}
}
