package acceptance

import (
	"context"
	"os/exec"
	"strings"
	"sync"

	"github.com/hashicorp/go-version"

	"terraform-provider-unifiedassurance/internal/dev/tfcli"
)

var cliVersion = sync.OnceValue(func() []string {
	command := exec.CommandContext(context.Background(), tools.CLI, "version")
	command.Env = tfcli.CleanEnv()
	output, _ := command.Output() // every test fails without a CLI
	return strings.Fields(string(output))
})

// isFrom takes the least version of each CLI. An empty one is never met.
func (*project) isFrom(terraform, openTofu string) bool {
	least := map[string]string{"Terraform": terraform, "OpenTofu": openTofu}[cliVersion()[0]]
	return least != "" && version.Must(version.NewVersion(cliVersion()[1])).Core().GreaterThanOrEqual(version.Must(version.NewVersion(least)))
}

// needs skips the rest of the test on an older CLI.
func (p *project) needs(terraform, openTofu string) *project {
	if !p.isFrom(terraform, openTofu) {
		p.t.Skipf("it needs Terraform %s or OpenTofu %s", terraform, openTofu)
	}
	return p
}

// needsWhatIsIn skips for the newer parts of the language that a configuration uses.
func (p *project) needsWhatIsIn(configuration string) {
	for sign, least := range map[string][2]string{
		"terraform_data": {"1.4", "1.6"}, "import {": {"1.5", "1.6"}, `check "`: {"1.5", "1.6"}, "removed {": {"1.7", "1.10"}, "provider::": {"1.8", "1.7"},
	} {
		if strings.Contains(configuration, sign) {
			p.needs(least[0], least[1])
		}
	}
}
