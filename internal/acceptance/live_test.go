package acceptance

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/providertest"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/settings"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

var live = flag.Bool("live", false, "run TestLiveServer_Lifecycle against the server that the environment names, not the sandbox command")

// TestLiveServer_Lifecycle is make testacc. It uses only permissions that Oracle documents in full.
func TestLiveServer_Lifecycle(t *testing.T) {
	if !*live {
		useSandboxCommand(t)
	}
	// Ctrl-C lets the step under way finish, so that no write races the clean-up.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	t.Cleanup(stop)
	server := openLiveServer(t)

	name, renamed := server.Prefix, server.Prefix+" renamed"
	configured := func(name, permissions string) string {
		if !server.hasGroups {
			return tfcli.RequiredProviders + role("noc", name, permissions)
		}
		return tfcli.RequiredProviders + role("noc", name, permissions) + group(name, nocAddress+".id")
	}
	first := configured(name, `"AAA/AuthTypes" = { read = true }`+"\n"+`"AAA/Preferences" = { read = true, update = true }`)
	second := configured(renamed, `"AAA/Preferences" = { read = true, update = false }`)
	read := access.Grant{access.Read: true}
	firstGrants := access.Grants{"AAA/AuthTypes": read, "AAA/Preferences": {access.Read: true, access.Update: true}}
	steps := []resource.TestStep{
		{Config: first, Check: server.holds(name, firstGrants)},
		{ResourceName: nocAddress, ImportState: true, ImportStateVerify: true},
		{ResourceName: nocAddress, ImportState: true, ImportStateVerify: true, ImportStateId: name},
		{PreConfig: server.revokeAll, Config: first, ConfigPlanChecks: providertest.Plans(nocAddress, plancheck.ResourceActionUpdate), Check: server.holds(name, firstGrants)},
		{Config: second, ConfigPlanChecks: providertest.Plans(nocAddress, plancheck.ResourceActionUpdate), Check: server.holds(renamed, access.Grants{"AAA/Preferences": read})},
		{Config: configured(renamed, ""), Check: server.holds(renamed, nil)},
	}
	if server.hasGroups {
		steps = append(steps, resource.TestStep{ResourceName: nightAddress, ImportState: true, ImportStateVerify: true, ImportStateId: renamed})
	}
	for i, step := range steps {
		steps[i].PreConfig = func() {
			if ctx.Err() != nil {
				t.Fatal("interrupted; cleaning up")
			}
			if step.PreConfig != nil {
				step.PreConfig()
			}
		}
	}
	resource.UnitTest(t, resource.TestCase{ProtoV6ProviderFactories: providertest.Factories, Steps: steps, CheckDestroy: func(*terraform.State) error {
		roles, groups := server.own()
		testbed.Equal(t, "records on the server", len(roles)+len(groups), 0)
		return nil
	}})
}

// liveServer reaches only the records whose names begin with one run's prefix.
type liveServer struct {
	*throwaway.Set
	t         *testing.T
	config    transport.Config
	hasGroups bool
}

func openLiveServer(t *testing.T) liveServer {
	config, err := settings.Resolve(nil, os.Getenv)
	testbed.Must(t, err)
	obstacles := throwaway.TryDeleting(t.Context(), api.NewClient(config))
	testbed.Must(t, obstacles.Roles)
	s := liveServer{throwaway.New("tf-acc"), t, config, obstacles.Groups == nil}
	if s.Expect(access.RoleKind); s.hasGroups {
		s.Expect(access.GroupKind)
	} else {
		t.Logf("the user group is left out, as it could not be removed: %v", obstacles.Groups)
	}
	t.Cleanup(func() {
		_, left := s.Remove(context.WithoutCancel(t.Context()), config)
		for _, leftover := range left {
			t.Errorf("left behind: %s: %v", leftover.Record, leftover.Cause)
		}
	})
	return s
}

func (s liveServer) own() (roles []access.Role, groups []access.Group) {
	run, query := session.Open(s.config), access.Query{Name: s.Owns}
	roles, err := run.Roles.List(s.t.Context(), query, true)
	if err == nil && s.hasGroups {
		groups, err = run.Groups.List(s.t.Context(), query, false)
	}
	testbed.Must(s.t, err)
	return roles, groups
}

func (s liveServer) holds(name string, want access.Grants) resource.TestCheckFunc {
	return func(*terraform.State) error {
		roles, groups := s.own()
		if len(roles) != 1 || roles[0].Name != name || !maps.Equal(roles[0].Grants, want) {
			return fmt.Errorf("the server holds %+v, want %q with %v", roles, name, want)
		}
		if s.hasGroups && (len(groups) != 1 || groups[0].Name != name || groups[0].RoleID != roles[0].ID) {
			return fmt.Errorf("the server holds %+v, want %q with role %d", groups, name, roles[0].ID)
		}
		return nil
	}
}

func (s liveServer) revokeAll() {
	roles, _ := s.own()
	_, _, err := session.Open(s.config).Roles.Update(s.t.Context(), roles[0], access.Role{Name: roles[0].Name})
	testbed.Must(s.t, err)
}

// useSandboxCommand starts the command, and takes the export lines that it prints.
func useSandboxCommand(t *testing.T) {
	command := exec.CommandContext(context.WithoutCancel(t.Context()), tools.Provider, "sandbox", "-put", "keeps")
	output, err := command.StdoutPipe()
	testbed.Must(t, err)
	testbed.Must(t, command.Start())
	t.Cleanup(func() {
		testbed.Must(t, command.Process.Signal(os.Interrupt))
		testbed.Must(t, command.Wait())
	})
	for variable, value := range testbed.ReadExports(t, output) {
		t.Setenv(variable, value)
	}
}
