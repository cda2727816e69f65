package access

import (
	"cmp"
	"errors"
	"fmt"
)

// Group is a user group as Terraform sees it, which is without its members and preferences.
type Group struct {
	ID     ID
	Name   string
	RoleID ID
	// RoleName is filled in by reads. Writes ignore it.
	RoleName string
	// Properties is nil if they are not known.
	Properties Properties
}

// Ref returns the group's ID and name.
func (g Group) Ref() Ref {
	return Ref{ID: g.ID, Name: g.Name}
}

// GroupChange is the difference between two versions of a group. A zero field means no change.
type GroupChange struct {
	Name   string
	RoleID ID
	// Properties is a result of Properties.Diff.
	Properties Properties
}

// DiffGroups returns the change that turns prior into planned.
func DiffGroups(prior, planned Group) GroupChange {
	change := GroupChange{Properties: prior.Properties.Diff(planned.Properties)}
	if planned.Name != prior.Name {
		change.Name = planned.Name
	}
	if planned.RoleID != prior.RoleID {
		change.RoleID = planned.RoleID
	}
	return change
}

// String names what the change touches, for the log.
func (c GroupChange) String() string {
	var parts []string
	if c.Name != "" {
		parts = append(parts, "the name")
	}
	if c.RoleID != 0 {
		parts = append(parts, "the role")
	}
	return JoinWords(append(parts, c.Properties.Names()...))
}

// ApplyTo returns a copy of the group with the change made.
func (c GroupChange) ApplyTo(group Group) Group {
	group.Name = cmp.Or(c.Name, group.Name)
	group.RoleID = cmp.Or(c.RoleID, group.RoleID)
	group.Properties = group.Properties.Apply(c.Properties)
	return group
}

// Verify checks that the stored group shows the change.
// The error joins one *Problem for each part of the change that is missing.
func (c GroupChange) Verify(stored Group) error {
	var problems []error
	if c.Name != "" {
		problems = append(problems, verifyText(FieldName, c.Name, PreferUntrimmed(stored.Name, c.Name)))
	}
	if c.RoleID != 0 && stored.RoleID != c.RoleID {
		problems = append(problems, Problemf("Role not given",
			"The server accepted the write, but the group holds role %d, not %d. Look in the server's logs for the cause."+stateIsAccurate,
			stored.RoleID, c.RoleID).OnField(FieldRoleID))
	}
	for _, name := range c.Properties.Names() {
		problems = append(problems, verifyProperty(name, c.Properties[name], stored.Properties[name]))
	}
	return errors.Join(problems...)
}

func verifyProperty(name, sent, stored string) error {
	if MatchesStored(stored, sent) {
		return nil
	}
	if sent == "" {
		return Problemf("Restriction not lifted",
			"The server accepted the write, but still has %q as %q. Lift the restriction in the web interface."+stateIsAccurate,
			name, stored).OnProperty(name)
	}
	return Problemf("Restriction not set",
		"The server accepted the write, but has %q as %q, not %q, so the group's members may see more than planned. "+
			"Check the value, and set it in the web interface now."+stateIsAccurate, name, stored, sent).OnProperty(name)
}

// GroupDrift describes each way in which the group on the server differs from the planned one.
func GroupDrift(planned, current Group) []string {
	var differences []string
	if !MatchesStored(current.Name, planned.Name) {
		differences = append(differences, fmt.Sprintf("its name is now %q", current.Name))
	}
	if current.RoleID != planned.RoleID {
		differences = append(differences, fmt.Sprintf("its role is now %d", current.RoleID))
	}
	for _, name := range current.Properties.Diff(planned.Properties).Names() {
		differences = append(differences, fmt.Sprintf("its property %q is now %q", name, current.Properties[name]))
	}
	return differences
}
