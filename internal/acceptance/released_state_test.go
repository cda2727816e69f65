package acceptance

import (
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// The files in testdata/schema0 were written by commit c7db290, and must never be edited.
// Each has a tainted role: by terraform taint, or by a create that could not be verified.
func TestReleasedState_RolesAndGrantsOpen(t *testing.T) {
	t.Parallel()
	for _, file := range glob(t, "internal/acceptance/testdata/schema0/*.state.json") {
		for _, dialect := range []dialects.Dialect{nil, testbed.Awkward()} {
			t.Run(filepath.Base(file), func(t *testing.T) {
				p := newProject(t, dialect...).configure(read(t, "testdata/schema0/main.tf"))
				testbed.Must(t, p.Write("terraform.tfstate", read(t, file)))
				p.SaveRole(sandbox.Role{Name: "NOC", Description: "Watches events\n", Grants: rows{"device/Devices": "ru", "AAA/Tenant": "", "global/SUPER": ""}})
				p.SaveRole(sandbox.Role{Name: "Tainted", Grants: rows{"device/Zones": "r"}})
				p.EditRole("Operator", func(r *sandbox.Role) { r.Grants["AAA/Preferences"], r.Grants["global/PUBLISHER"] = "r", "" })

				p.plansChanges().says("tainted is tainted", "1 to add, 0 to change, 1 to destroy").omits("changed outside")
				p.run("untaint", "unifiedassurance_role.tainted")
				p.plansNothing()
			})
		}
	}
}

// The files in testdata/groups0 were written by commit 281dadc, and must never be edited.
func TestReleasedState_GroupsWithoutPropertiesOpen(t *testing.T) {
	configuration := read(t, "testdata/groups0/main.tf")
	p := newProject(t).configure(configuration)
	testbed.Must(t, p.Write("terraform.tfstate", read(t, "testdata/groups0/state.json")))
	restricted := map[string]string{deviceGroup: "4"}
	p.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: sandbox.Restricted(restricted)})
	p.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants["device/Zones"] = "r" })
	p.Break("status=403,path=" + sandbox.PropertiesPath)
	p.Break("status=403,path=" + sandbox.UsersPath)

	p.run("plan", "-detailed-exitcode", "-refresh=false")
	p.plansNothing()
	p.configure(strings.NewReplacer("Night", "Late", "read", "update").Replace(configuration)).run("apply", "-auto-approve", "-refresh=false")
	testbed.Equal(t, "properties", p.Group("Late").Restrictions(), restricted)
	testbed.Equal(t, "grant", p.Role("Anonymous").Grants["device/Zones"], "u")
	testbed.Equal(t, "lists of properties", p.Count("GET", sandbox.PropertiesPath), 0)
}

// Commit 6361758 wrote the files in testdata/members0, which must never be edited.
// It kept a member's assigned group in private state.
func TestReleasedState_MemberWithAssignedGroupInPrivateState(t *testing.T) {
	t.Parallel()
	open := func(t *testing.T) *project {
		p := newProject(t).configure(read(t, "testdata/members0/main.tf"))
		testbed.Must(t, p.Write("terraform.tfstate", read(t, "testdata/members0/state.json")))
		p.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: sandbox.Restricted(map[string]string{deviceGroup: "4"})})
		p.moveUser("operator", "Night")
		p.EditRole("Anonymous", func(r *sandbox.Role) { r.Grants["device/Zones"] = "r" })
		return p
	}

	t.Run("plans no change", func(t *testing.T) {
		p := open(t)
		p.run("plan", "-detailed-exitcode", "-refresh=false")
		p.run("plan", "-detailed-exitcode").omits("Warning", "changed outside")
		p.run("destroy", "-auto-approve", "-refresh=false")
		p.inGroup("Operators", "operator")
	})
	t.Run("leaves a user who was moved outside", func(t *testing.T) {
		p := open(t)
		p.moveUser("operator", "Administrators")
		p.run("apply", "-auto-approve", "-refresh-only")
		p.run("show").says(`assigned_user_group_id = "4"`)
		p.configure().apply().says(`"Administrators"`)
		p.inGroup("Administrators", "Administrator", "operator")
	})
	t.Run("takes an unknown username without a refresh", func(t *testing.T) {
		p := open(t)
		p.configure(later("name", `"OPERATOR"`), strings.Replace(read(t, "testdata/members0/main.tf"), `"OPERATOR"`, "terraform_data.name.output", 1))
		p.run("apply", "-auto-approve", "-refresh=false")
		testbed.Equal(t, "writes", p.Writes(), 0)
	})
}
