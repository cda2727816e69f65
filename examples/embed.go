// Package examples embeds the examples that export -team writes, so that the binary needs no checkout.
package examples

import "embed"

// The folders in TeamModule and Workflows that have their files.
const (
	TeamModuleDir = "modules/team-access"
	WorkflowsDir  = "workflows"
)

// TeamModule has the configuration files of the team-access module.
//
//go:embed modules/team-access/*.tf
var TeamModule embed.FS

// Workflows has the workflows for GitHub Actions.
//
//go:embed workflows/*.yml
var Workflows embed.FS

// Policy is the policy that export -team fits to a server.
//
//go:embed policy.yaml
var Policy string
