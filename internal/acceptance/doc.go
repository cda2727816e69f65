// Package acceptance tests the provider as its users run it: through a real
// Terraform CLI, against the sandbox.
package acceptance
