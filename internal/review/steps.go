package review

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// These apply one step by the rules of the resource's own apply.

// change leaves a flag that is unknown as it was or, at worst, sets it.
func (r *rehearsal) change(prior access.Grants, after *Values) access.RoleChange {
	planned := maps.Clone(after.Grants)
	if after.HasOpenKeys {
		planned = access.Grants{}
		planned.Add(prior)
		for _, rule := range r.worst {
			planned[rule.Key] = access.Grant{true, true, true, true, true}
		}
	}
	for key, pending := range after.Pending {
		if r.worst == nil {
			pending = prior[key].Without(prior[key].Without(pending))
		}
		planned[key] = planned[key].Union(pending)
	}
	return access.DiffRoles(access.Role{Grants: prior}, access.Role{Grants: planned})
}

// rename moves a record to its new name, which is empty for a destroy, unless another has that.
func (r *rehearsal) rename(kind access.Kind, names map[string][]access.ID, id access.ID, from, to string) (obstacle string) {
	isOther := func(holder access.ID) bool { return holder != id }
	if to != "" && to != from && slices.ContainsFunc(names[access.FoldName(to)], isOther) {
		return fmt.Sprintf("Another %s is still named %q at that point of the apply.", kind.Noun, r.plan.show(to))
	}
	names[access.FoldName(from)] = slices.DeleteFunc(names[access.FoldName(from)], func(holder access.ID) bool { return holder == id })
	names[access.FoldName(to)] = append(names[access.FoldName(to)], id)
	return ""
}

func (r *rehearsal) applyRole(step Step) (obstacle string) {
	prior := cmp.Or(step.Before, &Values{})
	if step.After == nil {
		var holders []string
		for _, group := range r.Groups {
			if group.RoleID == prior.ID {
				holders = append(holders, r.plan.show(group.Name))
			}
		}
		if slices.Sort(holders); len(holders) > 0 {
			return fmt.Sprintf("Role %q is still held by %s at that point of the apply. %s", r.plan.show(prior.Name), access.JoinQuoted(holders), "Use two applies.")
		}
		delete(r.Roles, prior.ID)
		return r.rename(access.RoleKind, r.roleNames, prior.ID, prior.Name, "")
	}
	id := step.After.ID
	if obstacle = r.rename(access.RoleKind, r.roleNames, id, prior.Name, step.After.Name); obstacle == "" {
		role := r.change(prior.Grants, step.After).ApplyTo(r.Roles[id])
		role.ID, role.Name = id, step.After.Name
		r.Roles[id], r.writtenRoles[id] = role, *step.After
	}
	return obstacle
}

func (r *rehearsal) applyGrant(step Step) (obstacle string) {
	prior := cmp.Or(step.Before, &Values{})
	from := prior.Ref.only()
	var roles []access.ID
	if step.After != nil {
		roles = r.candidates(step, access.FieldRoleID, r.roleNames)
		if len(roles) != 1 && r.worst == nil {
			return ""
		}
	}
	for _, id := range roles {
		role, exists := r.Roles[id]
		if !exists && len(roles) == 1 {
			return "Its role does not exist at that point of the apply."
		}
		had := prior.Grants
		if id != from {
			if had, obstacle = r.inherit(role, step.After); obstacle != "" && len(roles) == 1 {
				return obstacle
			}
		}
		r.Roles[id] = r.change(had, step.After).ApplyTo(role)
	}
	for key := range prior.Grants {
		if role, exists := r.Roles[from]; exists && len(roles) <= 1 && !slices.Contains(roles, from) && !r.taken[access.GrantID{Role: from, Key: key}] {
			r.Roles[from] = access.DiffRoles(access.Role{Grants: prior.Grants}, access.Role{}).ApplyTo(role)
		}
	}
	return ""
}

// inherit is what a new grant takes over from a resource that gives it up.
func (r *rehearsal) inherit(role access.Role, after *Values) (had access.Grants, obstacle string) {
	for key := range after.Grants {
		id := access.GrantID{Role: role.ID, Key: key}
		left, isLeft := r.leaving[id]
		if held, hasRow := role.Grants[key]; hasRow && (!held.IsBlank() || r.Offers[key].IsBlank()) {
			if !isLeft || r.taken[id] {
				return nil, fmt.Sprintf("Role %q already holds %q. Import the grant instead.", r.plan.show(role.Name), r.plan.show(string(key)))
			}
			had = access.Grants{key: left}
		}
		r.taken[id] = true
	}
	return had, ""
}

func (r *rehearsal) applyGroup(step Step) (obstacle string) {
	prior := cmp.Or(step.Before, &Values{})
	if step.After == nil {
		isOccupied := r.Occupied[prior.ID]
		for _, user := range r.Users {
			isOccupied = isOccupied || user.Group == prior.ID
		}
		if isOccupied {
			return fmt.Sprintf("User group %q still has members at that point of the apply. Move them in an earlier apply.", r.plan.show(prior.Name))
		}
		delete(r.Groups, prior.ID)
		return r.rename(access.GroupKind, r.groupNames, prior.ID, prior.Name, "")
	}
	id, role := step.After.ID, r.choose(r.candidates(step, access.FieldRoleID, r.roleNames), r.roleChoices)
	if _, exists := r.Roles[role]; !exists && role > 0 && role != prior.Ref.only() {
		return "Its role does not exist at that point of the apply."
	}
	if obstacle = r.rename(access.GroupKind, r.groupNames, id, prior.Name, step.After.Name); obstacle != "" {
		return obstacle
	}
	change := access.DiffGroups(
		access.Group{RoleID: prior.Ref.only(), Properties: prior.Properties}, access.Group{RoleID: role, Properties: step.After.Properties})
	maps.DeleteFunc(change.Properties, func(name, value string) bool {
		_, isNamed := step.After.Properties[name]
		return isNamed && value == ""
	})
	group := change.ApplyTo(r.Groups[id])
	group.ID, group.Name = id, step.After.Name
	r.Groups[id], r.writtenGroups[id] = group, *step.After
	return ""
}

func (r *rehearsal) applyMember(step Step) (obstacle string) {
	if r.Users == nil {
		r.isOpen = true
		r.unknown = append(r.unknown, Finding{step.Address, "The account may not read users, so it cannot be told where this one comes from."})
		return ""
	}
	if step.After == nil {
		user := r.Users[step.Before.ID]
		if r.placed[user.ID] || user.Group != step.Before.Ref.only() {
			return ""
		}
		return r.move(user, step.Before.Fallback)
	}
	to := r.choose(r.candidates(step, access.FieldGroupID, r.groupNames), r.groupChoices)
	if step.Before != nil && to == step.Before.Ref.only() {
		return ""
	}
	if step.After.Name == "" {
		if r.worst != nil {
			r.lastStandIn++
			r.Users[r.lastStandIn] = access.User{ID: r.lastStandIn, Group: to}
		}
		return ""
	}
	user, err := access.UserIndex(r.usersByName).Find(step.After.Name)
	if err != nil {
		return fmt.Sprintf("The server has no one user named %q.", r.plan.show(step.After.Name))
	}
	obstacle = r.move(user, to)
	r.placed[user.ID] = obstacle == ""
	return obstacle
}

func (r *rehearsal) move(user access.User, to access.ID) (obstacle string) {
	if _, exists := r.Groups[to]; !exists && to >= 0 {
		return fmt.Sprintf("The user group that is to receive %q does not exist at that point of the apply.", r.plan.show(user.Username))
	}
	user.Group = to
	r.Users[user.ID] = user
	return ""
}
