package acceptance

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func TestImportRole_ByName(t *testing.T) {
	p := newProject(t, dialects.FilterIgnored)
	p.SaveRole(sandbox.Role{Name: "Operator 2"})
	blocks := []string{importing("unifiedassurance_role.by_id", "1")}
	for i, name := range []string{`a/b:c;d+e&f%"g" ${h}`, "運用 مشغل", "Operator"} {
		if name != "Operator" {
			p.SaveRole(sandbox.Role{Name: name, Description: "two\nlines\n", Grants: rows{"device/Zones": "ru"}})
		}
		blocks = append(blocks, importing(fmt.Sprint("unifiedassurance_role.r", i), name))
	}
	p.configure(blocks...).run("plan", "-generate-config-out=generated.tf")
	p.apply().says("4 imported, 0 added, 0 changed")
	p.plansNothing()
	p.run("show").says(`id = "4" name = "Operator"`)
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestImportRole_Errors(t *testing.T) {
	p := newProject(t).configure(noc)
	p.fails("import", nocAddress, "operator").says(`Did you mean "Operator"?`)
	p.fails("import", nocAddress, "99").says("non-existent")
	p.fails("import", nocAddress, "99999999999").says("Invalid role ID")
}

func TestRoles_RequestCounts(t *testing.T) {
	const n = 40
	p := newProject(t, dialects.RowsCatalogue, dialects.ListRowsAbsent).configure(roles(n))
	p.apply()
	// Plan and apply each read the catalogue, the list and Administrator. Padding takes two more.
	testbed.Equal(t, "requests to create", len(p.TakeRequests()), n+8)
	p.plansNothing()
	testbed.Equal(t, "requests to plan", len(p.TakeRequests()), n+3)
	p.RequireGrants("Role 39", rows{"device/Devices": "r"})
}

func TestRole_DescriptionAddedOutsideIsDrift(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()
	p.EditRole("NOC", func(r *sandbox.Role) { r.Description = "Added outside" })
	p.apply().says("1 changed")
	testbed.Equal(t, "description", p.Role("NOC").Description, "")
}

func TestRole_RandomHistoryEndsAsConfigured(t *testing.T) {
	p := newProject(t, testbed.Awkward()...)
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (granted rows, hcl string) {
		granted = rows{}
		for _, key := range []string{"device/Devices", "device/Zones", "AAA/Tenant", "vision/Api"} {
			if random.IntN(3) == 0 {
				continue
			}
			hcl += fmt.Sprintf("%q = {\n", key)
			for _, flag := range []string{"create", "read", "update", "delete"} {
				value := []string{"true", "false", "null"}[random.IntN(3)]
				hcl += flag + " = " + value + "\n"
				if value == "true" {
					granted[key] += flag[:1]
				}
			}
			hcl += "}\n"
		}
		return granted, hcl
	}
	for range 4 {
		want, hcl := draw()
		p.configure(role("noc", "NOC", hcl)).apply()
		p.RequireGrants("NOC", want)
		p.plansNothing()
		p.EditRole("NOC", func(r *sandbox.Role) { r.Grants, _ = draw() })
	}
}
