// Package once lets the resources that Terraform runs in parallel share work, so that it is done
// once: a cached read, a lock for each key, and batches.
//
// The package knows nothing about roles and imports no other package of this project.
package once
