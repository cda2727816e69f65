package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/examples"
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/safefile"
	"terraform-provider-unifiedassurance/internal/session"
)

const takeoverSteps = `To take the server over without changing it, run these in %s:

  terraform init
  terraform apply
  terraform apply -refresh-only
  rm imports.tf

The second apply saves create_before_destroy, which an import does not. Without it, you could not retire a role.
State is now in that folder. README.md says how to move it to a backend, and how to set up the workflows.
`

// exportTeam writes a repository for the whole server.
func exportTeam(ctx context.Context, console Console, server *session.Session, status *progress, dir, fallbackGroup string) error {
	others, err := filesToKeep(dir)
	if err != nil {
		return err
	}
	snapshot, err := readWholeServer(ctx, server, "export -team")
	status.show("")
	if err != nil {
		return err
	}
	if _, err := export.FindFallback(snapshot, fallbackGroup); err != nil {
		return err
	}
	team := export.NewTeam(snapshot, fallbackGroup)
	files, err := team.Files()
	if err != nil {
		return err
	}
	if files[export.PolicyFile], err = startingPolicy(ctx, server, team); err != nil {
		return err
	}

	notWritten := dropExisting(dir, files)
	if err := safefile.CreateAll(dir, files); err != nil {
		return fmt.Errorf("could not write the repository, so none of it was kept: %w", err)
	}

	if unreadable := policy.UnreadableUsers(snapshot); !unreadable.IsEmpty() {
		console.printErr("Warning: %s\n", unreadable.Plain())
	}
	for _, warning := range team.Warnings {
		console.printErr("Warning: %s\n", warning)
	}
	summary := fmt.Sprintf("Exported %s to %s.\n%s\n", team.Summary(), filepath.Join(dir, export.MainFile), describeKept(others, notWritten))
	_, err = fmt.Fprint(console.Out, summary, fmt.Sprintf(takeoverSteps, dir))
	return err
}

func startingPolicy(ctx context.Context, server *session.Session, team *export.Team) (string, error) {
	template, err := policy.Decode(examples.Policy)
	if err != nil {
		return "", err
	}
	properties, err := server.PropertyNames(ctx)
	if err != nil {
		return "", err
	}
	starter := policy.Starter{Server: team.Server, Properties: properties, Fallback: team.Fallback, Account: server.Account}
	return starter.Text(template), nil
}

// filesToKeep returns the names in a folder. It refuses one that has a configuration already, because mixing two could change access.
func filesToKeep(dir string) ([]string, error) {
	var names []string
	for _, folder := range []string{"", export.ModuleDir} {
		entries, err := os.ReadDir(filepath.Join(dir, folder))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%w; give -team a folder", err)
		}
		for _, entry := range entries {
			name := filepath.Join(folder, entry.Name())
			if name == export.MainFile || strings.HasSuffix(name, ".tf") || strings.HasSuffix(name, ".tf.json") {
				return nil, fmt.Errorf("%s has %s already, and export never overwrites a configuration. Give -team another folder. "+
					"To bring existing team files up to date, run drift -write there", dir, name)
			}
			if folder == "" {
				names = append(names, name)
			}
		}
	}
	return names, nil
}

// dropExisting takes the files that the folder has already out of files, and returns their names.
// A part of the configuration stays in, so that writing it fails if it has appeared in the meantime.
func dropExisting(dir string, files map[string]string) []string {
	var dropped []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		_, err := os.Lstat(filepath.Join(dir, name))
		if err == nil && name != export.MainFile && !strings.HasSuffix(name, ".tf") {
			dropped = append(dropped, name)
			delete(files, name)
		}
	}
	return dropped
}

func describeKept(others, notWritten []string) string {
	var text strings.Builder
	if len(notWritten) > 0 {
		fmt.Fprintf(&text, "Kept your own %s. To see ours, export to an empty folder.\n", access.JoinWords(notWritten))
	}
	if slices.Contains(notWritten, ".gitignore") {
		text.WriteString("Make sure that your .gitignore has *.tfstate, *.tfstate.*, tfplan, .terraform/ and .terraform.lock.hcl.\n")
	}
	others = slices.DeleteFunc(others, func(name string) bool { return slices.Contains(notWritten, name) })
	if len(others) > 0 {
		fmt.Fprintf(&text, "Kept what else was there: %s.\n", access.JoinWords(others))
	}
	return text.String()
}
