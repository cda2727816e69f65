// Package export writes roles and user groups as Terraform configuration.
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

// Configuration has a resource and an import block for each role and then each group,
// in the order given. A record that its resource would refuse gets a warning instead.
func Configuration(roles []access.Role, groups []access.Group) (text []byte, warnings []string) {
	d := document{keys: map[access.Key]quotedKey{}}
	var acceptedRoles, acceptedGroups []named
	for _, role := range roles {
		acceptedRoles = d.accept(acceptedRoles, access.RoleKind, named{role.ID, role.Name}, role.Validate())
	}
	for _, group := range groups {
		fault := access.GroupKind.ValidateName(group.Name)
		if group.RoleID == 0 {
			fault = errors.Join(fault, errors.New("it holds no role"))
		}
		acceptedGroups = d.accept(acceptedGroups, access.GroupKind, named{group.ID, group.Name}, fault)
	}

	roleLabels, groupLabels := labels("role_", acceptedRoles), labels("group_", acceptedGroups)
	for _, role := range roles {
		if label := roleLabels[role.ID]; label != "" {
			d.adopt(access.RoleKind, label, role.ID, d.roleBody(role))
		}
	}
	for _, group := range groups {
		if label := groupLabels[group.ID]; label != "" {
			d.adopt(access.GroupKind, label, group.ID, d.groupBody(group, roleLabels[group.RoleID]))
		}
	}
	return d.text.Bytes(), d.warnings
}

// document is laid out by hand, as terraform fmt would do it: hclwrite quotes all
// text, but its own layout takes most of an export's time and memory.
type document struct {
	text     bytes.Buffer
	warnings []string
	keys     map[access.Key]quotedKey
}

type quotedKey struct {
	text    string
	columns int
}

// quoteKey measures the key as the formatter does: token by token.
func quoteKey(key access.Key) quotedKey {
	text := quoted(string(key))
	tokens, _ := hclsyntax.LexExpression([]byte(text), "", hcl.InitialPos) // hclwrite has just written it
	return quotedKey{text, tokens[len(tokens)-1].Range.End.Column - 1}
}

func (d *document) accept(accepted []named, kind access.Kind, record named, fault error) []named {
	if fault == nil {
		return append(accepted, record)
	}
	d.warnings = append(d.warnings, fmt.Sprintf("%s %d (%q) is left out, as the resource would refuse it: %s",
		kind.Title, record.id, record.name, strings.ReplaceAll(fault.Error(), "\n", " ")))
	return accepted
}

func (d *document) adopt(kind access.Kind, label string, id access.ID, body string) {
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
		if _, isKnown := d.keys[key]; !isKnown {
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
