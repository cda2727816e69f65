// Package examples embeds the example module that export -team writes, so that the binary needs no checkout.
package examples

import "embed"

// TeamModuleDir is the folder in TeamModule that has the module's files.
const TeamModuleDir = "modules/team-access"

// TeamModule has the configuration files of the team-access module.
//
//go:embed modules/team-access/*.tf
var TeamModule embed.FS
