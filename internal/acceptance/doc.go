// Package acceptance tests the built binary as its users run it: through a real Terraform CLI, against
// the sandbox. It has the scenarios that span several resources or commands. The lifecycle test of each
// single resource and data source is in that resource's own package.
//
// It has only tests, and may import any package.
package acceptance
