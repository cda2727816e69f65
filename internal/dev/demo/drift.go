package main

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// showDrift describes the whole server in a team file, and then changes the server behind that file's back.
func showDrift(ctx context.Context, tools tfcli.Tools, workspace *tfcli.Workspace, box *sandbox.Sandbox) error {
	runCommand := func(line string, wantStatus int, prints string) error {
		fmt.Printf("\n$ %s %s\n", filepath.Base(tools.Provider), line)
		command := exec.CommandContext(ctx, tools.Provider, strings.Fields(line)...)
		command.Dir = workspace.Dir
		command.Env = workspace.Env
		output, _ := command.CombinedOutput() // The exit status says whether it failed.
		fmt.Print(string(output))
		if command.ProcessState.ExitCode() != wantStatus || !strings.Contains(string(output), prints) {
			return fmt.Errorf("%s should exit with %d and print %q", line, wantStatus, prints)
		}
		return nil
	}

	fmt.Printf("\n=== %d/%[1]d  Export the server; drift finds a change made by hand, and -write keeps it\n", len(steps)+1)
	box.AddGroup("Leavers", box.SaveRole(sandbox.Role{Name: "No Access"}))
	if err := runCommand("export -team team -fallback-group Leavers", 0, "Exported"); err != nil {
		return err
	}

	fmt.Println("\nIn the web interface, someone makes a group with the Administrator role, and puts the operator in it.")
	operator := box.Users()[operatorID-1]
	operator.Group = box.AddGroup("Incident", box.RolesNamed("Administrator")[0].ID)
	box.SaveUser(operator)

	if err := runCommand("drift team", 3, "`operator` is in `Incident`, not in `Operators`"); err != nil {
		return err
	}
	return runCommand("drift -write team", 0, "Wrote 2 differences")
}
