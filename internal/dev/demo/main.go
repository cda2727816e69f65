// Command demo takes a role, its user group and the group's members through their lives with a real Terraform CLI and the sandbox.
// It then shows drift finding a change made by hand.
package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	roleName = "NOC Operator"

	firstConfig = `resource "unifiedassurance_role" "noc" {
  name        = "NOC Operator"
  description = "Watches events and edits devices"

  permissions = {
    "device/Devices" = { read = true, update = true }
    "device/Zones"   = { read = true }
  }
}

resource "unifiedassurance_user_group" "night" {
  name       = "Night shift"
  role_name  = unifiedassurance_role.noc.name
  properties = { RestrictiveDeviceGroupID = 4 }
}

resource "unifiedassurance_memberships" "all" {
  members                    = { operator = unifiedassurance_user_group.night.name }
  exclusive_user_group_names = [unifiedassurance_user_group.night.name]
  fallback_user_group_name   = "Operators"
}
`
)

var (
	changedConfig = strings.Replace(firstConfig, `"device/Zones"   = { read = true }`, `"vision/Viewer"  = { read = true }`, 1)
	renamedConfig = strings.Replace(changedConfig, "Night shift", "Late shift", 1)
	numericConfig = strings.Replace(renamedConfig, roleName, "1234", 1)

	firstGrants   = sandbox.Grants{"device/Devices": "ru", "device/Zones": "r"}
	changedGrants = sandbox.Grants{"device/Devices": "ru", "vision/Viewer": "r"}
	driftedGrants = sandbox.Grants{"device/Devices": "rud", "device/Zones": "r", "AAA/Tenant": "ru"}
)

// step is one Terraform command, with what it must print and leave on the server.
type step struct {
	title, config, command string
	// outside has the grants that someone gives the role in the web interface before the command.
	outside sandbox.Grants
	// hasIntruder means that someone puts another user in the group before the command.
	hasIntruder bool
	// isReviewed means that the command saves a plan, which the demo then reviews.
	isReviewed bool
	status     int
	prints     string
	// holds is what the role must grant afterwards. It is nil if the role must not exist.
	holds sandbox.Grants
}

var steps = []step{
	{title: "Plan a role, a restricted group and a member; review who gains what", config: firstConfig, command: "plan -out=tfplan", prints: "3 to add", isReviewed: true},
	{title: "Create them", config: firstConfig, command: "apply tfplan", prints: "3 added", holds: firstGrants},
	{title: "Plan again: nothing to do", config: firstConfig, command: "plan", prints: "No changes", holds: firstGrants},
	{
		title: "Someone grants more behind Terraform's back; apply repairs it", config: firstConfig,
		outside: driftedGrants, command: "apply -auto-approve", prints: "1 changed", holds: firstGrants,
	},
	{
		title: "Someone puts an intruder in the group; apply finds them and moves them out", config: firstConfig,
		hasIntruder: true, command: "apply -auto-approve", prints: `"intruder" = "Night shift" -> null`, holds: firstGrants,
	},
	{title: "Change the role", config: changedConfig, command: "apply -auto-approve", prints: "1 changed", holds: changedGrants},
	{title: "Rename the group; its member and its restriction stay", config: renamedConfig, command: "apply -auto-approve", prints: "2 changed", holds: changedGrants},
	{title: "The name 1234 is refused", config: numericConfig, command: "validate", status: 1, prints: "Invalid role name", holds: changedGrants},
	{title: "Destroy all three; the user goes to the fallback group", config: renamedConfig, command: "destroy -auto-approve", prints: "3 destroyed"},
}

const (
	// operatorID is the ID of the sandbox's built-in user "operator".
	operatorID = 3
	// newGroupID is the ID that the sandbox gives to the demo's group.
	newGroupID = 4
)

func main() { tfcli.Main(run) }

func run(ctx context.Context, tools tfcli.Tools) error {
	box := sandbox.New(sandbox.Options{})
	server := httptest.NewServer(box)
	defer server.Close()
	workspace, err := tools.NewWorkspace(tfcli.SandboxEnv(server.URL)...)
	if err != nil {
		return err
	}
	if err := workspace.Init(ctx); err != nil {
		return err
	}
	fmt.Printf("The sandbox, an imitation of the server, is at %s.\n\n%s", server.URL, firstConfig)
	for i, s := range steps {
		fmt.Printf("\n=== %d/%d  %s\n\n$ %s %s\n", i+1, len(steps)+1, s.title, filepath.Base(tools.CLI), s.command)
		err := s.run(ctx, workspace, box)
		if err == nil && s.isReviewed {
			err = review(ctx, tools, workspace)
		}
		if err != nil {
			return fmt.Errorf("step %d went wrong: %w", i+1, err)
		}
	}
	if err := showDrift(ctx, tools, workspace, box); err != nil {
		return fmt.Errorf("the step with drift went wrong: %w", err)
	}
	fmt.Println("\nAfter every step, the sandbox held exactly what it should.")
	return nil
}

func (s step) run(ctx context.Context, workspace *tfcli.Workspace, box *sandbox.Sandbox) error {
	if s.outside != nil {
		role := box.RolesNamed(roleName)[0]
		role.Grants = s.outside
		box.SaveRole(role)
	}
	if s.hasIntruder {
		box.SaveUser(sandbox.User{Username: "intruder", Group: newGroupID})
	}
	if err := workspace.Write("main.tf", s.config); err != nil {
		return err
	}
	output, err := workspace.Expect(ctx, s.status, strings.Fields(s.command)...)
	if err != nil {
		return err
	}
	fmt.Print(output)
	if !strings.Contains(output, s.prints) {
		return fmt.Errorf("the output lacks %q", s.prints)
	}
	if strings.Contains(output, "Warning") {
		return errors.New("the output has a warning")
	}
	return s.checkServer(box)
}

func (s step) checkServer(box *sandbox.Sandbox) error {
	roles := box.RolesNamed(roleName)
	groups := box.Groups()[newGroupID-1:]
	userGroup := box.Users()[operatorID-1].Group

	for _, other := range box.Users()[operatorID:] {
		if other.Group != sandbox.OperatorsGroup {
			return fmt.Errorf("%q is in group %d, not in the fallback group", other.Username, other.Group)
		}
	}

	if s.holds == nil {
		if len(roles)+len(groups) > 0 || userGroup != sandbox.OperatorsGroup {
			return fmt.Errorf("the sandbox has %v and %v, and the user is in group %d", roles, groups, userGroup)
		}
		return nil
	}

	switch {
	case len(roles) != 1 || !maps.Equal(roles[0].Grants, s.holds):
		return fmt.Errorf("the sandbox has the roles %v, not one that grants %v", roles, s.holds)
	case len(groups) != 1 || groups[0].RoleID != roles[0].ID || !strings.Contains(s.config, groups[0].Name):
		return fmt.Errorf("the sandbox has the groups %v, not the configured one", groups)
	case groups[0].Restrictions()["RestrictiveDeviceGroupID"] != "4":
		return errors.New("the group has lost its restriction")
	case userGroup != newGroupID:
		return fmt.Errorf("the user is in group %d, not %d", userGroup, newGroupID)
	default:
		return nil
	}
}

func review(ctx context.Context, tools tfcli.Tools, workspace *tfcli.Workspace) error {
	plan, err := workspace.Expect(ctx, 0, "show", "-json", "tfplan")
	if err != nil {
		return err
	}
	fmt.Printf("\n$ %s show -json tfplan | %s review -forbid AAA/Roles:update\n\n", filepath.Base(tools.CLI), filepath.Base(tools.Provider))
	command := exec.CommandContext(ctx, tools.Provider, "review", "-forbid", "AAA/Roles:update")
	command.Env = workspace.Env
	command.Stdin = strings.NewReader(plan)
	command.Stdout = os.Stdout
	command.Stderr = os.Stderr
	return command.Run()
}
