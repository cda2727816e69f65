// Package export writes roles and user groups as Terraform configuration, or a whole server as a repository with a team file.
//
// It does no I/O, and imports only access, examples, release, team, yamledit and yamlfile.
package export

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"terraform-provider-unifiedassurance/internal/access"
)

// Configuration returns a resource and an import block for each role and then each group, in the order
// given. If the provider would refuse a record's resource, the record is left out with a warning.
func Configuration(roles []access.Role, groups []access.Group) (text []byte, warnings []string) {
	d := document{keys: map[access.Key]quotedKey{}}
	var validRoles, validGroups []access.Ref
	for _, role := range roles {
		if err := role.Validate(); err != nil {
			d.addWarning(access.RoleKind, role.Ref(), err)
			continue
		}
		validRoles = append(validRoles, role.Ref())
	}
	for _, group := range groups {
		if err := validateGroup(group); err != nil {
			d.addWarning(access.GroupKind, group.Ref(), err)
			continue
		}
		validGroups = append(validGroups, group.Ref())
	}

	roleLabels := labels("role_", validRoles)
	for _, role := range roles {
		label, isValid := roleLabels[role.ID]
		if isValid {
			d.writeResource(access.RoleKind, label, role.ID, d.roleBody(role))
		}
	}

	groupLabels := labels("group_", validGroups)
	for _, group := range groups {
		label, isValid := groupLabels[group.ID]
		if isValid {
			d.writeResource(access.GroupKind, label, group.ID, d.groupBody(group, roleLabels[group.RoleID]))
		}
	}
	return d.text.Bytes(), d.warnings
}

func validateGroup(group access.Group) error {
	err := access.GroupKind.ValidateName(group.Name)
	if group.RoleID == 0 {
		return errors.Join(err, errors.New("it holds no role"))
	}
	return err
}

// document is the configuration being written. It lays out the text itself, exactly as terraform fmt
// would, because hclwrite's formatter would take most of an export's time and memory. It still uses
// hclwrite to quote every string.
type document struct {
	text     bytes.Buffer
	warnings []string
	// keys caches the result of quoteKey, since most roles share their keys.
	keys map[access.Key]quotedKey
}

type quotedKey struct {
	text    string
	columns int
}

// quoteKey also measures the key's width. It uses HCL's lexer for that, as terraform fmt does.
func quoteKey(key access.Key) quotedKey {
	text := quoted(string(key))
	tokens, _ := hclsyntax.LexExpression([]byte(text), "", hcl.InitialPos) // Text from hclwrite always lexes.
	return quotedKey{text, tokens[len(tokens)-1].Range.End.Column - 1}
}

func (d *document) addWarning(kind access.Kind, record access.Ref, reason error) {
	d.warnings = append(d.warnings, fmt.Sprintf("%s %d (%q) is left out, as the resource would refuse it: %s",
		kind.Title, record.ID, record.Name, strings.ReplaceAll(reason.Error(), "\n", " ")))
}

// writeResource writes a resource block and its import block.
func (d *document) writeResource(kind access.Kind, label string, id access.ID, body string) {
	if d.text.Len() > 0 {
		d.text.WriteByte('\n')
	}
	fmt.Fprintf(&d.text, "resource %q %s {\n%s}\n\nimport {\n  to = %[1]s.%[4]s\n  id = \"%[5]d\"\n}\n", kind.Resource, quoted(label), body, label, id)
}

func (d *document) groupBody(group access.Group, roleLabel string) string {
	role := quoted(group.RoleID.String())
	if roleLabel != "" {
		role = access.RoleKind.Resource + "." + roleLabel + ".id"
	}
	body := fmt.Sprintf("  name    = %s\n  role_id = %s\n", quoted(group.Name), role)
	if len(group.Properties) == 0 {
		return body
	}
	lines := map[access.Key]string{}
	for name, value := range group.Properties {
		lines[access.Key(name)] = quoted(value)
	}
	return body + "\n  properties = " + d.mapOf(lines) + "\n"
}

func (d *document) roleBody(role access.Role) string {
	head := fmt.Sprintf("  name = %s\n", quoted(role.Name))
	if role.Description != "" {
		head = fmt.Sprintf("  name        = %s\n  description = %s\n", quoted(role.Name), quoted(role.Description))
	}
	return head + "\n  permissions = " + d.permissions(role.Grants) + "\n"
}

func (d *document) permissions(grants access.Grants) string {
	values := make(map[access.Key]string, len(grants))
	for key, grant := range grants {
		values[key] = flags(grant)
	}
	return d.mapOf(values)
}

func (d *document) mapOf(values map[access.Key]string) string {
	if len(values) == 0 {
		return "{}"
	}
	width := 0
	for key := range values {
		_, isCached := d.keys[key]
		if !isCached {
			d.keys[key] = quoteKey(key)
		}
		width = max(width, d.keys[key].columns)
	}
	var lines strings.Builder
	for _, key := range slices.Sorted(maps.Keys(values)) {
		lines.WriteString("    " + d.keys[key].text + strings.Repeat(" ", width-d.keys[key].columns) + " = " + values[key] + "\n")
	}
	return "{\n" + lines.String() + "  }"
}

func quoted(text string) string { return string(hclwrite.TokensForValue(cty.StringVal(text)).Bytes()) }

func flags(grant access.Grant) string {
	if grant.IsBlank() {
		return "{}"
	}
	var set []string
	for _, op := range grant.Operations() {
		set = append(set, op.String()+" = true")
	}
	return "{ " + strings.Join(set, ", ") + " }"
}
