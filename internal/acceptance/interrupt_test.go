package acceptance

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// disturbed runs a program against a sandbox, and disturbs it when it creates a user group.
func disturbed(t *testing.T, disturb func(*os.Process, io.Closer) error, program string, args ...string) (output string) {
	bed := testbed.New(t)
	bed.SaveRole(sandbox.Role{Name: "tf-acc-of-another-run"})
	before := bed.Contents()
	creating, goOn := make(chan struct{}), make(chan struct{})
	url := bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPost && r.URL.Path == sandbox.UserGroupsPath {
			close(creating)
			<-goOn
		}
	})
	command := exec.CommandContext(t.Context(), program, args...)
	command.Env = slices.Concat(tfcli.CleanEnv(), tfcli.SandboxEnv(url), []string{"TF_ACC_TERRAFORM_PATH=" + tools.CLI})
	pipe, err := command.StdoutPipe()
	testbed.Must(t, err)
	testbed.Must(t, command.Start())
	printed := make(chan []byte)
	go func() { all, _ := io.ReadAll(pipe); printed <- all }()

	select {
	case <-creating:
	case early := <-printed:
		t.Fatalf("it ended early:\n%s", early)
	}
	testbed.Must(t, disturb(command.Process, pipe))
	close(goOn)
	output = string(<-printed)
	_ = command.Wait() // the output tells how it ended
	testbed.Equal(t, "contents", bed.Contents(), before)
	return output
}

func sending(signal os.Signal) func(*os.Process, io.Closer) error {
	return func(process *os.Process, _ io.Closer) error { return process.Signal(signal) }
}

func TestCheck_CleansUpHoweverItIsStopped(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		testbed.Says(t, disturbed(t, sending(signal), tools.Provider, "check", "-write"), "ok delete group", "ok delete role", "FAIL interrupted")
	}
	disturbed(t, func(_ *os.Process, pipe io.Closer) error { return pipe.Close() }, tools.Provider, "check", "-write")
}

func TestTestacc_CleansUpAfterCtrlC(t *testing.T) {
	t.Parallel()
	testbed.Says(t, disturbed(t, sending(os.Interrupt), os.Args[0], "-test.run=^TestLiveServer_Lifecycle$", "-live"), "interrupted; cleaning up")
}

func TestApply_CtrlCLetsACreateFinish(t *testing.T) {
	p := newProject(t).configure(group("Night", "4"))
	apply := p.Command(t.Context(), "apply", "-auto-approve")
	started, interrupted := make(chan struct{}), make(chan struct{})

	// The server holds the create until the provider's log shows that it has been told to stop.
	endpoint := p.Through(func(r *http.Request) {
		if r.Method == http.MethodPost {
			<-started
			_ = apply.Process.Signal(os.Interrupt)
			<-interrupted
		}
	})
	apply.Env = slices.Concat(apply.Env, tfcli.SandboxEnv(endpoint), []string{"TF_LOG=TRACE"})
	log, err := apply.StderrPipe()
	testbed.Must(t, err)
	testbed.Must(t, apply.Start())
	close(started)

	lines := bufio.NewScanner(log)
	hasStopped := false
	for !hasStopped && lines.Scan() {
		hasStopped = strings.Contains(lines.Text(), "Closed all our contexts")
	}
	close(interrupted)
	_, _ = io.Copy(io.Discard, log)
	_ = apply.Wait() // Terraform exits with an error after Ctrl-C, whatever it has saved.

	testbed.Equal(t, "the provider was told to stop", hasStopped, true)
	testbed.Says(t, p.inState(nightAddress), fmt.Sprintf(`"id": "%d"`, p.Group("Night").ID))
	p.plansNothing()
}
