package review_test

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// This file lets a test write a plan as one list, whatever the types of its resources.

type resourceChange struct {
	Address, Type string
	Action        simulate.Action
	Before, After values
}

// values has the attributes that the tests set. Each type of resource uses those that it has.
type values struct {
	ID   access.ID
	Name string
	// Target is the role of a single grant or a group, or the group of a member.
	Target, Fallback simulate.Reference
	AssignedGroup    access.ID

	Members   map[string]simulate.Reference
	Unlisted  map[string]bool
	Exclusive []simulate.Reference

	Grants, UnknownFlags access.Grants
	HasUnknownKeys       bool
	Properties           access.Properties
	Sensitive            marks
}

// marks says which of the values are sensitive.
type marks struct {
	Name, TargetName, FallbackName, Members bool
	Keys                                    []access.Key
	PropertyValues                          []string
}

func newPlan(changes ...resourceChange) simulate.Plan {
	return simulate.Plan{Changes: byType(changes...)}
}

func byType(changes ...resourceChange) (resources simulate.Resources) {
	for _, c := range changes {
		switch c.Type {
		case access.RoleKind.Resource:
			resources.Roles = append(resources.Roles, typed(c, values.role))
		case access.GrantResource:
			resources.Grants = append(resources.Grants, typed(c, values.grant))
		case access.GroupKind.Resource:
			resources.Groups = append(resources.Groups, typed(c, values.group))
		case access.MemberResource:
			resources.Members = append(resources.Members, typed(c, values.member))
		case access.MembershipsResource:
			resources.Memberships = append(resources.Memberships, typed(c, values.memberships))
		}
	}
	return resources
}

func typed[V any](c resourceChange, convert func(values) V) simulate.Change[V] {
	return simulate.Change[V]{Step: simulate.Step{Address: c.Address, Action: c.Action}, Before: convert(c.Before), After: convert(c.After)}
}

func marked(reference simulate.Reference, isSensitive bool) simulate.Reference {
	reference.HasSensitiveName = isSensitive
	return reference
}

func (v values) record() simulate.Record {
	return simulate.Record{ID: v.ID, Name: v.Name, HasSensitiveName: v.Sensitive.Name}
}

func (v values) permissions() simulate.Permissions {
	return simulate.Permissions{Grants: v.Grants, UnknownFlags: v.UnknownFlags, HasUnknownKeys: v.HasUnknownKeys, SensitiveKeys: v.Sensitive.Keys}
}

func (v values) role() simulate.Role {
	return simulate.Role{Record: v.record(), Permissions: v.permissions()}
}

func (v values) grant() simulate.Grant {
	return simulate.Grant{Role: marked(v.Target, v.Sensitive.TargetName), Permissions: v.permissions()}
}

func (v values) group() simulate.Group {
	return simulate.Group{Record: v.record(), Role: marked(v.Target, v.Sensitive.TargetName), Properties: v.Properties, SensitiveValues: v.Sensitive.PropertyValues}
}

func (v values) member() simulate.Member {
	return simulate.Member{
		User:          v.record(),
		Group:         marked(v.Target, v.Sensitive.TargetName),
		Fallback:      marked(v.Fallback, v.Sensitive.FallbackName),
		AssignedGroup: v.AssignedGroup,
	}
}

func (v values) memberships() simulate.Memberships {
	return simulate.Memberships{Members: v.Members, HasSensitiveUsernames: v.Sensitive.Members, Unlisted: v.Unlisted, Exclusive: v.Exclusive, Fallback: v.Fallback}
}
