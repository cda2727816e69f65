// Package access holds the plain values and rules of access control: roles, user groups, users,
// permissions, the changes between two versions of them, and the problems that we report to users.
//
// The package does no I/O and imports no other package of this project.
package access
