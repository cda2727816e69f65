package export

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"terraform-provider-unifiedassurance/examples"
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/team"
	"terraform-provider-unifiedassurance/internal/yamledit"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// The names of the files and folders of a team's repository.
const (
	MainFile    = "access.yaml"
	TeamsFolder = "teams"
	PolicyFile  = "policy.yaml"
	ImportsFile = "imports.tf"
	ModuleDir   = "team-access"
)

//go:embed repository
var repository embed.FS

// fixedFiles has the files that are the same for every server, each with its source in repository.
var fixedFiles = map[string]string{"main.tf": "main.tf.txt", ".gitignore": "gitignore.txt", "README.md": "README.md.txt"}

// Files returns the content of each file of the repository, apart from the policy, by its path with forward slashes.
func (t *Team) Files() (map[string]string, error) {
	files := map[string]string{MainFile: t.accessFile(), ImportsFile: t.importsFile()}
	for name, source := range fixedFiles {
		content, err := repository.ReadFile("repository/" + source)
		if err != nil {
			return nil, err
		}
		files[name] = strings.ReplaceAll(string(content), "PROVIDER_ADDRESS", release.Address)
	}
	if err := addFolder(files, ModuleDir, examples.TeamModule, examples.TeamModuleDir); err != nil {
		return nil, err
	}
	return files, addFolder(files, ".github/workflows", examples.Workflows, examples.WorkflowsDir)
}

func addFolder(files map[string]string, target string, embedded embed.FS, folder string) error {
	names, err := fs.Glob(embedded, folder+"/*")
	if err != nil {
		return err
	}
	for _, name := range names {
		content, err := embedded.ReadFile(name)
		if err != nil {
			return err
		}
		files[target+"/"+path.Base(name)] = string(content)
	}
	return nil
}

// ImportsHeader begins a file of import blocks.
const ImportsHeader = `# These blocks bring roles and groups that the server has into state. After the apply, run
# terraform apply -refresh-only, and then delete this file. A block fails once its entry is gone.
`

// ImportTarget returns the address of the resource for an entry of a team file.
func ImportTarget(kind access.Kind, key string) string {
	return fmt.Sprintf("module.access.%s.this[%s]", kind.Resource, quoted(key))
}

// ImportBlock returns the block that imports a record for an entry of a team file, with a blank line before it.
func ImportBlock(kind access.Kind, key string, id access.ID) string {
	return fmt.Sprintf("\nimport {\n  to = %s\n  id = \"%d\"\n}\n", ImportTarget(kind, key), id)
}

func (t *Team) importsFile() string {
	var text strings.Builder
	text.WriteString(ImportsHeader)
	for _, role := range t.Roles {
		if role.Key != "" {
			text.WriteString(ImportBlock(access.RoleKind, role.Key, role.ID))
		}
	}
	for _, group := range t.Groups {
		if group.Key != "" && group.Obstacle == "" {
			text.WriteString(ImportBlock(access.GroupKind, group.Key, group.ID))
		}
	}
	return text.String()
}

func (t *Team) accessFile() string {
	var text strings.Builder
	writeEntry := func(entry yamledit.Content) {
		text.WriteString(strings.Join(yamledit.Indent(entry.ItemLines(), 2), "\n") + "\n")
	}

	fmt.Fprintf(&text, `# People who are removed from this file go to this user group. Its members are not listed here.
fallback_group: %s

# Only the people below may be in the groups below. Anyone else goes to the fallback group.
exclusive: true

# A key identifies its entry to Terraform. Change a name whenever you like, but keep the key.
# The Administrator role is left to the server, because an upgrade adds permissions to it.
# So is the fallback group's role, which must outlive this file.
roles:
`, yamlfile.Scalar(t.Fallback.Name))
	roleKeys := map[access.ID]string{}
	for _, role := range t.Roles {
		if role.Key != "" {
			roleKeys[role.ID] = role.Key
			writeEntry(role.AsEntry().Entry(role.Key))
			text.WriteString("\n")
		}
	}

	text.WriteString("groups:\n")
	for _, group := range t.Groups {
		if group.Key != "" {
			writeEntry(group.AsEntry(roleKeys[group.RoleID], true).Entry(group.Key, true))
			text.WriteString("\n")
		}
	}

	text.WriteString("people:")
	for _, group := range t.Groups {
		if len(group.People) > 0 {
			text.WriteString("\n")
		}
		for _, person := range group.People {
			writeEntry(team.PersonEntry(person, group.Key))
		}
	}
	return strings.TrimSuffix(text.String(), "\n") + "\n"
}
