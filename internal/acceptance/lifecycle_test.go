package acceptance

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/provider"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// inProcess puts the provider under the race detector.
var inProcess = map[string]func() (tfprotov6.ProviderServer, error){
	"unifiedassurance": func() (tfprotov6.ProviderServer, error) { return provider.NewServer(), nil },
}

func plans(action plancheck.ResourceActionType) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{plancheck.ExpectResourceAction(nocAddress, action)}}
}

// After each step, terraform-plugin-testing also demands an empty plan.
func TestRoleLifecycle(t *testing.T) {
	for name, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": testbed.Awkward()} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bed := testbed.New(t, dialect...)
			header := tfcli.RequiredProviders + fmt.Sprintf("provider \"unifiedassurance\" {\n endpoint = %q\n username = %q\n password = %q\n}\n",
				bed.URL, sandbox.Username, sandbox.Password)
			holds := func(id int, name string, want rows) resource.TestCheckFunc {
				return func(state *terraform.State) error {
					bed.Holds(name, want)
					testbed.Equal(t, "ID on the server", bed.Only(name).ID, id)
					return resource.TestCheckResourceAttr(nocAddress, "id", fmt.Sprint(id))(state)
				}
			}
			first := header + `resource "unifiedassurance_role" "noc" {
				name        = "NOC"
				description = <<-TEXT
					Watches events
				TEXT
				permissions = {
					"device/Devices" = { read = true, update = true, delete = false, execute = null }
					"device/Zones"   = { read = true }
					"AAA/Tenant"     = { read = false }
				}
			}`
			recreated := 7
			if dialect.Has(dialects.IDsReused) {
				recreated = 6
			}
			second := header + role("noc", "noc", readDevices)

			resource.UnitTest(t, resource.TestCase{
				ProtoV6ProviderFactories: inProcess,
				CheckDestroy:             func(*terraform.State) error { bed.Lacks("noc"); return nil },
				Steps: []resource.TestStep{
					{Config: first, Check: holds(6, "NOC", rows{"device/Devices": "ru", "device/Zones": "r"})},
					{
						PreConfig: func() {
							bed.Save(sandbox.Role{ID: 6, Name: "Other", Grants: rows{"device/Devices": "rdx", "vision/Admin": "r"}})
						},
						Config: first, ConfigPlanChecks: plans(plancheck.ResourceActionUpdate),
						Check: holds(6, "NOC", rows{"device/Devices": "ru", "device/Zones": "r"}),
					},
					{Config: second, ConfigPlanChecks: plans(plancheck.ResourceActionUpdate), Check: holds(6, "noc", rows{"device/Devices": "r"})},
					{ResourceName: nocAddress, ImportState: true, ImportStateVerify: true},
					{
						PreConfig: func() { bed.Remove(6) },
						Config:    second, ConfigPlanChecks: plans(plancheck.ResourceActionCreate), Check: holds(recreated, "noc", rows{"device/Devices": "r"}),
					},
					{Config: header + role("noc", "noc", ""), Check: holds(recreated, "noc", nil)},
				},
			})
		})
	}
}

func TestImportByName(t *testing.T) {
	p := newProject(t, dialects.FilterIgnored)
	p.Save(sandbox.Role{Name: "Operator 2"})
	blocks := []string{importing("unifiedassurance_role.by_id", "1")}
	for i, name := range []string{`a/b:c;d+e&f%"g" ${h}`, "運用 مشغل", "Operator"} {
		if name != "Operator" {
			p.Save(sandbox.Role{Name: name, Description: "two\nlines\n", Grants: rows{"device/Zones": "ru"}})
		}
		blocks = append(blocks, importing(fmt.Sprint("unifiedassurance_role.r", i), name))
	}
	p.configure(blocks...).run("plan", "-generate-config-out=generated.tf")
	p.apply().says("4 imported, 0 added, 0 changed")
	p.plansNothing()
	p.run("show").says(`id = "4" name = "Operator"`)
	testbed.Equal(t, "writes", p.Writes(), 0)
}

func TestImportErrors(t *testing.T) {
	p := newProject(t).configure(noc)
	p.fails("import", nocAddress, "operator").says(`Did you mean "Operator"?`)
	p.fails("import", nocAddress, "99").says("non-existent")
	p.fails("import", nocAddress, "99999999999").says("Invalid role ID")
}

func TestRequestCounts(t *testing.T) {
	const n = 40
	p := newProject(t, dialects.RowsCatalogue, dialects.ListRowsAbsent).configure(roles(n))
	p.apply()
	// Plan and apply each read the catalogue, the list and Administrator. Padding takes two more.
	testbed.Equal(t, "requests to create", len(p.TakeRequests()), n+8)
	p.plansNothing()
	testbed.Equal(t, "requests to plan", len(p.TakeRequests()), n+3)
	p.Holds("Role 39", rows{"device/Devices": "r"})
}

func TestADescriptionAddedOutsideIsDrift(t *testing.T) {
	p := newProject(t).configure(noc)
	p.apply()
	p.Edit("NOC", func(r *sandbox.Role) { r.Description = "Added outside" })
	p.apply().says("1 changed")
	testbed.Equal(t, "description", p.Only("NOC").Description, "")
}

func TestASeededHistoryEndsAsConfigured(t *testing.T) {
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
				if hcl += flag + " = " + value + "\n"; value == "true" {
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
		p.Holds("NOC", want)
		p.plansNothing()
		p.Edit("NOC", func(r *sandbox.Role) { r.Grants, _ = draw() })
	}
}
