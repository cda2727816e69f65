package export

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"

	"terraform-provider-unifiedassurance/examples"
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

const mainFile = `terraform {
  required_providers {
    unifiedassurance = { source = "` + release.Address + `" }
  }
}

module "access" {
  source = "./team-access"
  file   = "${path.module}/access.yaml"
}
`

// Files returns the content of each file of the configuration, by its path with forward slashes.
func (t *Team) Files() (map[string]string, error) {
	files := map[string]string{"access.yaml": t.accessFile(), "main.tf": mainFile, "imports.tf": t.importsFile()}

	moduleFiles, err := fs.Glob(examples.TeamModule, examples.TeamModuleDir+"/*")
	if err != nil {
		return nil, err
	}
	for _, name := range moduleFiles {
		content, err := examples.TeamModule.ReadFile(name)
		if err != nil {
			return nil, err
		}
		files["team-access/"+path.Base(name)] = string(content)
	}
	return files, nil
}

func (t *Team) importsFile() string {
	var text strings.Builder
	text.WriteString("# These blocks bring the server's roles and groups into state. Delete this file after the first apply.\n")
	write := func(kind access.Kind, key string, id access.ID) {
		fmt.Fprintf(&text, "\nimport {\n  to = module.access.%s.this[%s]\n  id = \"%d\"\n}\n", kind.Resource, quoted(key), id)
	}
	for _, role := range t.roles {
		write(access.RoleKind, role.key, role.ID)
	}
	for _, group := range t.groups {
		if !group.isExisting {
			write(access.GroupKind, group.key, group.ID)
		}
	}
	return text.String()
}

// accessFile lays the YAML out itself, because the YAML library cannot keep blank lines between entries.
func (t *Team) accessFile() string {
	var text strings.Builder
	fmt.Fprintf(&text, `# People who are removed from this file go to this user group. Its members are not listed here.
fallback_group: %s

# Only the people below may be in the groups below. Anyone else goes to the fallback group.
exclusive: true

# A key identifies its entry to Terraform. Change a name whenever you like, but keep the key.
# The Administrator role is left to the server, because an upgrade adds permissions to it.
roles:
`, yamlfile.Scalar(t.fallback))
	for _, role := range t.roles {
		writeRole(&text, role)
	}

	text.WriteString("# A group without restrictions sees all data.\ngroups:\n")
	for _, group := range t.groups {
		writeGroup(&text, group)
	}

	text.WriteString("people:")
	for _, group := range t.groups {
		for i, person := range group.people {
			if i == 0 {
				text.WriteString("\n")
			}
			fmt.Fprintf(&text, "  - { username: %s, group: %s }", yamlfile.Scalar(person.Username), yamlfile.Scalar(group.key))
			if person.IsDisabled() {
				text.WriteString(" # disabled")
			}
			text.WriteString("\n")
		}
	}
	return strings.TrimSuffix(text.String(), "\n") + "\n"
}

func writeRole(text *strings.Builder, role teamRole) {
	fmt.Fprintf(text, "  - key: %s\n    name: %s\n", yamlfile.Scalar(role.key), yamlfile.Scalar(role.Name))
	if role.Description != "" {
		fmt.Fprintf(text, "    description: %s\n", yamlfile.Scalar(role.Description))
	}
	if len(role.Grants) > 0 {
		text.WriteString("    permissions:\n")
	}
	for _, key := range role.Grants.Keys() {
		fmt.Fprintf(text, "      %s: [%s]\n", yamlfile.Scalar(string(key)), strings.Join(role.Grants[key].Names(), ", "))
	}
	text.WriteString("\n")
}

func writeGroup(text *strings.Builder, group *teamGroup) {
	writeField := func(name, value string) { fmt.Fprintf(text, "    %s: %s\n", name, yamlfile.Scalar(value)) }
	fmt.Fprintf(text, "  - key: %s\n", yamlfile.Scalar(group.key))
	switch {
	case group.isExisting:
		writeField("existing_group", group.Name)
	case group.roleKey == "":
		writeField("name", group.Name)
		writeField("existing_role", group.RoleName)
	default:
		writeField("name", group.Name)
		writeField("role", group.roleKey)
	}
	if group.hasUnlisted {
		text.WriteString("    exclusive: false # It has a member whom this file cannot list.\n")
	}

	if !group.isExisting && len(group.Properties) > 0 {
		text.WriteString("    restrictions:\n")
		for _, name := range group.Properties.Names() {
			value := group.Properties[name]
			if !plainNumber.MatchString(value) {
				value = yamlfile.Scalar(value)
			}
			fmt.Fprintf(text, "      %s: %s\n", yamlfile.Scalar(name), value)
		}
	}
	text.WriteString("\n")
}

// plainNumber matches the IDs that need no quotes.
var plainNumber = regexp.MustCompile(`^[1-9][0-9]{0,8}$`)
