// Command demo takes a role, its user group and a member through their lives with a real Terraform CLI and the sandbox.
package main

import (
	"context"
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
  role_id    = unifiedassurance_role.noc.id
  properties = { RestrictiveDeviceGroupID = 4 }
}

resource "unifiedassurance_user_group_member" "operator" {
  username               = "operator"
  user_group_id          = unifiedassurance_user_group.night.id
  fallback_user_group_id = "3"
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

type step struct {
	title, config, command string
	// outside is what someone makes of the role's grants before the command.
	outside sandbox.Grants
	// isReviewed runs review on the plan that the command has saved.
	isReviewed bool
	status     int
	prints     string
	// holds is what the server must grant afterwards. Nil is no role.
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
	{title: "Change the role", config: changedConfig, command: "apply -auto-approve", prints: "1 changed", holds: changedGrants},
	{title: "Rename the group; its member and its restriction stay", config: renamedConfig, command: "apply -auto-approve", prints: "1 changed", holds: changedGrants},
	{title: "The name 1234 is refused", config: numericConfig, command: "validate", status: 1, prints: "Invalid role name", holds: changedGrants},
	{title: "Destroy all three; the user goes to the fallback group", config: renamedConfig, command: "destroy -auto-approve", prints: "3 destroyed"},
}

// The sandbox's stock user operator, its own group, and the ID that the new group gets.
const operator, stockGroup, newGroup = 3, 3, 4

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
		fmt.Printf("\n=== %d/%d  %s\n\n$ %s %s\n", i+1, len(steps), s.title, filepath.Base(tools.CLI), s.command)
		err := s.run(ctx, workspace, box)
		if err == nil && s.isReviewed {
			err = review(ctx, tools, workspace)
		}
		if err != nil {
			return fmt.Errorf("step %d went wrong: %w", i+1, err)
		}
	}
	fmt.Println("\nAfter every step, the sandbox held exactly what it should.")
	return nil
}

func (s step) run(ctx context.Context, workspace *tfcli.Workspace, box *sandbox.Sandbox) error {
	if s.outside != nil {
		role := box.Named(roleName)[0]
		role.Grants = s.outside
		box.Save(role)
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
	want := stockGroup
	if s.holds != nil {
		want = newGroup
	}
	if now := box.Users()[operator-1].Group; now != want {
		return fmt.Errorf("the user is in group %d, not %d", now, want)
	}
	roles, groups := box.Named(roleName), box.Groups()[newGroup-1:]
	if s.holds == nil && len(roles)+len(groups) == 0 {
		return nil
	}
	if s.holds != nil && len(roles) == 1 && maps.Equal(roles[0].Grants, s.holds) &&
		len(groups) == 1 && groups[0].RoleID == roles[0].ID && strings.Contains(s.config, groups[0].Name) && groups[0].Restrictions()["RestrictiveDeviceGroupID"] == "4" {
		return nil
	}
	return fmt.Errorf("the sandbox holds %v and %v, not %v", roles, groups, s.holds)
}

func review(ctx context.Context, tools tfcli.Tools, workspace *tfcli.Workspace) error {
	plan, err := workspace.Expect(ctx, 0, "show", "-json", "tfplan")
	if err != nil {
		return err
	}
	fmt.Printf("\n$ %s show -json tfplan | %s review -forbid AAA/Roles:update\n\n", filepath.Base(tools.CLI), filepath.Base(tools.Provider))
	command := exec.CommandContext(ctx, tools.Provider, "review", "-forbid", "AAA/Roles:update")
	command.Env, command.Stdin, command.Stdout, command.Stderr = workspace.Env, strings.NewReader(plan), os.Stdout, os.Stderr
	return command.Run()
}
