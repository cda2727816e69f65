package access

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// MemberResource is the type of the resource for one user's primary group.
const MemberResource = "unifiedassurance_user_group_member"

// Group is a user group as Terraform sees it: without its members and preferences.
type Group struct {
	ID     ID
	Name   string
	RoleID ID
	// RoleName is for reading only.
	RoleName string
	// Properties is nil where they are not known.
	Properties Properties
}

// IDAndName are what every named record has.
func (g Group) IDAndName() (ID, string) { return g.ID, g.Name }

// Properties are the restrictions that are set, by name.
type Properties map[string]string

// Names are sorted.
func (p Properties) Names() []string { return slices.Sorted(maps.Keys(p)) }

// ChangeTo has the value that next gives each property that differs, and "" for one that it lifts.
func (p Properties) ChangeTo(next Properties) Properties {
	change := Properties{}
	for name := range p {
		if next != nil && next[name] == "" {
			change[name] = ""
		}
	}
	for name, value := range next {
		if !SameText(KeepSpelling(p[name], value), value) {
			change[name] = value
		}
	}
	return change
}

// With makes a change to a copy.
func (p Properties) With(change Properties) Properties {
	changed := Properties{}
	maps.Copy(changed, p)
	maps.Copy(changed, change)
	maps.DeleteFunc(changed, func(_, value string) bool { return value == "" })
	return changed
}

// GroupChange is what a plan showed of a group. Each zero value is no change.
type GroupChange struct {
	Name       string
	RoleID     ID
	Properties Properties
}

// DiffGroups is the change that leads from prior to next.
func DiffGroups(prior, next Group) GroupChange {
	change := GroupChange{Properties: prior.Properties.ChangeTo(next.Properties)}
	if next.Name != prior.Name {
		change.Name = next.Name
	}
	if next.RoleID != prior.RoleID {
		change.RoleID = next.RoleID
	}
	return change
}

// ApplyTo makes the change to a copy of the group.
func (c GroupChange) ApplyTo(group Group) Group {
	group.Name, group.RoleID, group.Properties = cmp.Or(c.Name, group.Name), cmp.Or(c.RoleID, group.RoleID), group.Properties.With(c.Properties)
	return group
}

// UnmetIn has a *Problem for each part of the change that the group does not show.
func (c GroupChange) UnmetIn(held Group) error {
	var faults []error
	if c.Name != "" {
		faults = append(faults, textDifference(FieldName, c.Name, KeepSpelling(held.Name, c.Name)))
	}
	if c.RoleID != 0 && held.RoleID != c.RoleID {
		faults = append(faults, Problemf("Role not given",
			"The server accepted the write, but the group holds role %d, not %d. Look in the server's logs for the cause."+stateIsTrue, held.RoleID, c.RoleID).On(FieldRoleID))
	}
	for _, name := range c.Properties.Names() {
		switch want, got := c.Properties[name], held.Properties[name]; {
		case SameText(want, KeepSpelling(got, want)):
		case want == "":
			faults = append(faults, Problemf("Restriction not lifted",
				"The server accepted the write, but still has %q as %q. Lift it in the web interface."+stateIsTrue, name, got).OnProperty(name))
		default:
			faults = append(faults, Problemf("Restriction not set",
				"The server accepted the write, but has %q as %q, not %q, so the group's members may see more than planned. "+
					"Check the value, and set it in the web interface now."+stateIsTrue, name, got, want).OnProperty(name))
		}
	}
	return errors.Join(faults...)
}

// GroupDrift names the ways in which a group on the server departs from the plan.
func GroupDrift(plan, held Group) (departures []string) {
	if !SameText(plan.Name, KeepSpelling(held.Name, plan.Name)) {
		departures = append(departures, fmt.Sprintf("its name is now %q", held.Name))
	}
	if held.RoleID != plan.RoleID {
		departures = append(departures, fmt.Sprintf("its role is now %d", held.RoleID))
	}
	for _, name := range held.Properties.ChangeTo(plan.Properties).Names() {
		departures = append(departures, fmt.Sprintf("its property %q is now %q", name, held.Properties[name]))
	}
	return departures
}
