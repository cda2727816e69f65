package review

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// This file finds what the apply will refuse. A refusal is something that fails in every order of
// steps. Something that fails in only some orders is a warning.

const destroyOrderHint = "Terraform may try the destroy first, which fails. " +
	"It does the destroy last if an earlier apply has saved create_before_destroy for this resource. Otherwise use two applies."

// checkNames finds the creates and renames that want a name which another record has.
func (s *simulation) checkNames(index recordIndex) {
	for change := range s.changesOf(index.kind.Resource) {
		name := change.After.Name
		if !change.writes() || name == "" || name == change.updatedFrom().Name {
			continue
		}
		noun := words(index.kind.Noun)
		shownName := s.recordName(index.kind, change.After.ID)
		owner := index.presentOwner(change.After.ID)

		switch {
		case len(index.idsAfter[access.FoldName(name)]) > 1 && owner != 0 && change.Action == Create:
			s.addRefusal(change, sentence("A %s named %s already exists. Import it, as you must if the state was lost, or choose another name.", noun, shownName))
		case len(index.idsAfter[access.FoldName(name)]) > 1:
			s.addRefusal(change, sentence("Another %s will still be named %s after the apply. Choose another name, or import that %[1]s.", noun, shownName))
		case owner == 0, owner == change.Before.ID && change.Action == DeleteThenCreate:
			// The name is free, or this very resource frees it first.
		case owner == change.Before.ID:
			s.addRefusal(change, sentence("Under create_before_destroy, the old %s still has the name %s when the new one is created. Give the new one another name.", noun, shownName))
		case index.isInRenameCycle(change.After.ID):
			s.addRefusal(change, sentence("The name %s is part of a swap, so no rename can go first. Give one %s a temporary name in an earlier apply.", shownName, noun))
		default:
			s.addWarning(change, sentence("Another %s has the name %s until this plan destroys or renames it. The apply fails if that step comes too late.", noun, shownName))
		}
	}
}

// presentOwner returns the other record that now has the name which the plan gives to id, or zero.
func (r recordIndex) presentOwner(id access.ID) access.ID {
	for _, owner := range r.idsBefore[access.FoldName(r.namesAfter[id])] {
		if owner != id {
			return owner
		}
	}
	return 0
}

// isInRenameCycle reports whether a record waits for a name that can be freed only after its own rename.
func (r recordIndex) isInRenameCycle(start access.ID) bool {
	visited := map[access.ID]bool{}
	for id := r.presentOwner(start); id != 0 && !visited[id] && !r.isDeleted(id); id = r.presentOwner(id) {
		if id == start {
			return true
		}
		visited[id] = true
	}
	return false
}

// deleteGroups removes the destroyed groups from the result, except those that the apply will refuse to destroy.
func (s *simulation) deleteGroups() {
	remaining := map[access.ID][]phrase{}
	for _, id := range slices.Sorted(maps.Keys(s.after.Users)) {
		group := s.after.Users[id].Group
		if s.groups.isDeleted(group) && !s.isUnplaced(id) {
			remaining[group] = append(remaining[group], s.userName(id))
		}
	}

	for _, id := range slices.Sorted(maps.Keys(s.groups.deleted)) {
		change := s.groups.deleted[id]
		name := s.groupName(id)
		departures := s.departures[id]
		waitsForReplacement := change.Action == DeleteThenCreate &&
			slices.ContainsFunc(departures, func(d departure) bool { return d.to == change.After.ID })

		switch {
		case len(remaining[id]) > 0:
			s.addRefusal(change, sentence("User group %s will still have members: %s. Move them to a group that stays.", name, joinPhrases(remaining[id])))
			continue
		case s.before.NonEmptyGroups[id] && len(departures) == 0:
			s.addRefusal(change, sentence("User group %s may have members, and the plan moves none of them.", name))
			continue
		case waitsForReplacement:
			s.addRefusal(change, sentence("User group %s still has members when it is destroyed, because they can move to its replacement only afterwards. "+
				"Change the group in place instead.", name))
		case change.Action == Delete && len(departures) > 0:
			s.addWarning(change, sentence("The plan destroys user group %s and moves its members. "+destroyOrderHint, name))
		case change.Action == DeleteThenCreate && len(departures) > 0:
			s.addWarning(change, sentence("The plan replaces user group %s and moves its members. The apply fails if Terraform tries the destroy first.", name))
		}
		delete(s.after.Groups, id)
	}
}

// deleteRoles removes the destroyed roles from the result, except those that a group will still hold.
func (s *simulation) deleteRoles() {
	groupIDs := slices.Sorted(maps.Keys(s.after.Groups))
	for _, id := range slices.Sorted(maps.Keys(s.roles.deleted)) {
		change := s.roles.deleted[id]

		var stillHolding, waitingForReplacement, moving []phrase
		isStillHeld := false
		for _, group := range groupIDs {
			roleAfter := s.after.Groups[group].RoleID
			isStillHeld = isStillHeld || roleAfter == id
			switch {
			case s.groups.isDeleted(group):
				// The destroy of that group is refused, which is reported already.
			case roleAfter == id:
				stillHolding = append(stillHolding, s.groupName(group))
			case s.before.Groups[group].RoleID != id:
				// The group has nothing to do with this role.
			case change.Action == DeleteThenCreate && roleAfter == change.After.ID:
				waitingForReplacement = append(waitingForReplacement, s.groupName(group))
			default:
				moving = append(moving, s.groupName(group))
			}
		}

		name := s.roleName(id)
		switch {
		case len(stillHolding) > 0:
			s.addRefusal(change, sentence("Role %s is still held by %s after the apply. Give those groups another role.", name, joinPhrases(stillHolding)))
		case len(waitingForReplacement) > 0:
			s.addRefusal(change, sentence("Role %s is still held by %s when it is destroyed, because its replacement is created only afterwards. "+
				"Change the role in place instead.", name, joinPhrases(waitingForReplacement)))
		case change.Action == Delete && len(moving) > 0:
			s.addWarning(change, sentence("The plan destroys role %s and gives %s another role. "+destroyOrderHint, name, joinPhrases(moving)))
		case change.Action == DeleteThenCreate && len(moving) > 0:
			s.addWarning(change, sentence("The plan replaces role %s and gives %s another role. The apply fails if Terraform tries the destroy first.", name, joinPhrases(moving)))
		}
		if !isStillHeld {
			delete(s.after.Roles, id)
		}
	}
}
