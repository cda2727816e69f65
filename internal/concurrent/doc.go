// Package concurrent has the tools with which the resources that Terraform runs in parallel share
// work and data: a cached read, a map, a lock for each key, and a batcher.
//
// The package knows nothing about roles and imports no other package of this project.
package concurrent
