// Package drift compares team files with a server, and edits the files so that they describe it.
//
// Package export turns the server into a team, and package team decodes the files. Compare is a pure
// function of the two, and Write turns its differences into edits. The package does no I/O, and imports
// only access, export, prose, team, yamledit and yamlfile.
package drift

import (
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/team"
)

// Kind is what a difference is about.
type Kind string

// The kinds, as the JSON spells them.
const (
	RoleKind   Kind = "role"
	GroupKind  Kind = "group"
	PersonKind Kind = "person"
)

// Difference is one way in which the server is not as the files say.
type Difference struct {
	Kind Kind
	Name string
	// Summary is a whole sentence.
	Summary prose.Text
	// Place is the zero value if the files have no entry.
	Place team.Place
	// LeftBecause is set if Write cannot remove the difference. It is a whole sentence or two.
	LeftBecause prose.Text

	// fix is nil if LeftBecause is set.
	fix fix
	// isMissingName means that the server lacks the name of an entry. Nothing is written then.
	isMissingName bool
}

// fix edits the files so that one difference is gone.
type fix func(*writer) error

// Comparison is the result of Compare.
type Comparison struct {
	Differences []Difference
	Warnings    []prose.Text
}
