// Package providertest runs terraform-plugin-testing cases against a sandbox, with the provider in the
// test's own process, where the race detector and the coverage tool can see it.
//
// Only tests import it.
package providertest

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dev/tfcli"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/provider"
	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/retry"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// Factories serves the provider in this process.
var Factories = map[string]func() (tfprotov6.ProviderServer, error){
	"unifiedassurance": func() (tfprotov6.ProviderServer, error) { return provider.NewServer(), nil },
}

// Main is the TestMain of a package that uses Run.
func Main(m *testing.M) {
	// A developer's shell may point at a real server.
	for _, entry := range os.Environ() {
		variable, _, _ := strings.Cut(entry, "=")
		if strings.HasPrefix(variable, "UNIFIEDASSURANCE_") {
			must(os.Unsetenv(variable))
		}
	}

	dir, err := os.MkdirTemp("", "unifiedassurance-")
	must(err)
	defer os.RemoveAll(dir)
	cli, err := tfcli.Find(context.Background(), dir)
	must(err)
	UseCLI(cli)
	m.Run()
}

// UseCLI configures terraform-plugin-testing, which takes its settings only from the environment.
// It also shortens the waits of the provider that runs in this process.
func UseCLI(path string) {
	address := strings.Split(release.Address, "/")
	must(os.Setenv("TF_ACC_TERRAFORM_PATH", path))
	must(os.Setenv("TF_ACC_PROVIDER_HOST", address[0]))
	must(os.Setenv("TF_ACC_PROVIDER_NAMESPACE", address[1]))
	must(os.Setenv("TF_CLI_CONFIG_FILE", os.DevNull))
	must(os.Setenv("CHECKPOINT_DISABLE", "1"))
	for _, entry := range tfcli.FastEnv {
		variable, value, _ := strings.Cut(entry, "=")
		must(os.Setenv(variable, value))
	}
	retry.FirstWaitSetting = "10ms"
}

func must(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// Run runs a test case in the default dialect and in the most awkward one, each on a new sandbox.
// It adds the provider's blocks to each step's configuration.
func Run(t *testing.T, newCase func(*testing.T, *testbed.Bed) resource.TestCase) {
	t.Parallel()
	for name, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": testbed.Awkward()} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bed := testbed.New(t, dialect...)
			header := tfcli.RequiredProviders + fmt.Sprintf("provider \"unifiedassurance\" {\nendpoint = %q\nusername = %q\npassword = %q\n}\n",
				bed.URL, sandbox.Username, sandbox.Password)

			testCase := newCase(t, bed)
			testCase.ProtoV6ProviderFactories = Factories
			for i, step := range testCase.Steps {
				if step.Config != "" {
					testCase.Steps[i].Config = header + step.Config
				}
			}
			resource.UnitTest(t, testCase)
		})
	}
}

// Plans expects the plan before the apply to have this action for the resource.
func Plans(address string, action plancheck.ResourceActionType) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{plancheck.ExpectResourceAction(address, action)}}
}

// Attributes has a check for each of some attributes of an object.
type Attributes = map[string]knownvalue.Check

// StateHas expects the resource to have these attributes in state.
func StateHas(address string, attributes Attributes) []statecheck.StateCheck {
	var checks []statecheck.StateCheck
	for name, value := range attributes {
		checks = append(checks, statecheck.ExpectKnownValue(address, tfjsonpath.New(name), value))
	}
	return checks
}

// ListWith expects a list of objects that have exactly these values of one attribute, in this order.
func ListWith(attribute string, values ...string) knownvalue.Check {
	objects := make([]knownvalue.Check, len(values))
	for i, value := range values {
		objects[i] = knownvalue.ObjectPartial(Attributes{attribute: knownvalue.StringExact(value)})
	}
	return knownvalue.ListExact(objects)
}

// Grant expects a data source's grant that has exactly the operations with these letters of "crudx".
func Grant(letters string) knownvalue.Check {
	flags := Attributes{}
	for i, name := range []string{"create", "read", "update", "delete", "execute"} {
		flags[name] = knownvalue.Bool(strings.Contains(letters, "crudx"[i:i+1]))
	}
	return knownvalue.ObjectExact(flags)
}

// OnServer turns assertions about the sandbox's contents into a step's Check.
func OnServer(assert func()) resource.TestCheckFunc {
	return func(*terraform.State) error {
		assert()
		return nil
	}
}
