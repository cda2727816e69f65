package export_test

import (
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/export"
)

func TestConfiguration_Layout(t *testing.T) {
	text, warnings := export.Configuration([]access.Role{
		{ID: 9, Name: "NOC Operator", Description: `The "${first}" line`, Grants: access.Grants{
			"global/SUPER": {}, "device/Devices": {access.Read: true, access.Create: true},
		}},
		{ID: 7, Name: "noc-operator"},
		{ID: 3, Name: "Odd", Grants: access.Grants{"a/b/c": {}}},
	}, []access.Group{
		{ID: 4, Name: "24/7", RoleID: 9},
		{ID: 5, Name: "Odd", RoleID: 3, Properties: access.Properties{"RestrictiveDeviceGroupID": "4"}},
		{ID: 6, Name: "66", RoleID: 9},
		{ID: 7, Name: "Orphan"},
	})
	testbed.Equal(t, "text", string(text), `resource "unifiedassurance_role" "noc_operator_9" {
  name        = "NOC Operator"
  description = "The \"$${first}\" line"

  permissions = {
    "device/Devices" = { create = true, read = true }
    "global/SUPER"   = {}
  }
}

import {
  to = unifiedassurance_role.noc_operator_9
  id = "9"
}

resource "unifiedassurance_role" "noc_operator" {
  name = "noc-operator"

  permissions = {}
}

import {
  to = unifiedassurance_role.noc_operator
  id = "7"
}

resource "unifiedassurance_user_group" "group_24_7" {
  name    = "24/7"
  role_id = unifiedassurance_role.noc_operator_9.id
}

import {
  to = unifiedassurance_user_group.group_24_7
  id = "4"
}

resource "unifiedassurance_user_group" "odd" {
  name    = "Odd"
  role_id = "3"

  properties = {
    "RestrictiveDeviceGroupID" = "4"
  }
}

import {
  to = unifiedassurance_user_group.odd
  id = "5"
}
`)
	testbed.Says(t, warnings[0], `Role 3 ("Odd")`, "a/b/c")
	testbed.Says(t, strings.Join(warnings[1:], " "), `User group 6 ("66")`, "is an integer", `User group 7 ("Orphan")`, "no role")
}

func TestConfiguration_AnyNameStaysTextUnderItsOwnLabel(t *testing.T) {
	tricky := rapid.StringOf(rapid.SampledFrom([]rune("aA_2 $%{}~\"\\\n")))
	names := rapid.OneOf(rapid.String(), tricky).Filter(func(name string) bool { return access.RoleKind.ValidateName(name) == nil })
	rapid.Check(t, func(t *rapid.T) {
		var roles []access.Role
		for i, name := range rapid.SliceOfN(names, 1, 20).Draw(t, "names") {
			roles = append(roles, access.Role{ID: access.ID(i + 1), Name: name, Grants: access.Grants{"a/B": {}}})
			key := access.Key("a/" + name)
			if key.Validate() == nil {
				roles[i].Grants[key] = access.Grant{access.Read: true}
			}
		}
		text, _ := export.Configuration(roles, nil)
		testbed.Equal(t, "formatted", string(hclwrite.Format(text)), string(text))
		file, diags := hclsyntax.ParseConfig(text, "roles.tf", hcl.InitialPos)
		if diags.HasErrors() {
			t.Fatalf("%s\n%s", diags, text)
		}
		labels := map[string]bool{}
		for i, role := range roles {
			block := file.Body.(*hclsyntax.Body).Blocks[2*i]
			labels[norm.NFC.String(block.Labels[1])] = true
			testbed.Equal(t, "a valid label", hclsyntax.ValidIdentifier(block.Labels[1]), true)
			name, _ := block.Body.Attributes["name"].Expr.Value(nil)
			testbed.Equal(t, "name", name.AsString(), norm.NFC.String(role.Name))
		}
		testbed.Equal(t, "distinct labels", len(labels), len(roles))
	})
}
