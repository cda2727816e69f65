package review

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// recordIndex has the roles or the groups as the plan leaves them.
type recordIndex struct {
	kind access.Kind
	// surviving has the sorted IDs of the records that exist after the apply.
	surviving []access.ID
	// deleted has the changes that destroy a record, by its ID.
	deleted map[access.ID]ResourceChange
	// writers has the address of the resource that creates or updates a record, by its ID.
	writers map[access.ID]string

	namesBefore, namesAfter map[access.ID]string
	// idsBefore and idsAfter are keyed by the result of access.FoldName. idsAfter has only survivors.
	idsBefore, idsAfter map[string][]access.ID
}

func (s *simulation) newRecordIndex(kind access.Kind) recordIndex {
	index := recordIndex{kind: kind, deleted: map[access.ID]ResourceChange{}, namesBefore: s.before.names(kind), namesAfter: s.after.names(kind)}
	index.writers = map[access.ID]string{}
	for change := range s.changesOf(kind.Resource) {
		if change.writes() {
			index.writers[change.After.ID] = change.Address
		}
		_, exists := index.namesBefore[change.Before.ID]
		if change.Deletes() && exists {
			index.deleted[change.Before.ID] = change
			delete(index.namesAfter, change.Before.ID)
		}
	}
	index.surviving = slices.Sorted(maps.Keys(index.namesAfter))
	index.idsBefore = idsByName(index.namesBefore)
	index.idsAfter = idsByName(index.namesAfter)
	return index
}

func idsByName(names map[access.ID]string) map[string][]access.ID {
	ids := map[string][]access.ID{}
	for _, id := range slices.Sorted(maps.Keys(names)) {
		folded := access.FoldName(names[id])
		ids[folded] = append(ids[folded], id)
	}
	return ids
}

func (r recordIndex) isDeleted(id access.ID) bool {
	_, isDeleted := r.deleted[id]
	return isDeleted
}

// exists reports whether the record exists before the apply, after it, or both.
func (r recordIndex) exists(id access.ID) bool {
	_, survives := r.namesAfter[id]
	return survives || r.isDeleted(id)
}

// find returns the records that the apply may find under exactly this name. Those are the records that
// have it afterwards or, if there are none, those that have it until the plan renames or destroys them.
func (r recordIndex) find(name string) []access.ID {
	found := withName(r.idsAfter, r.namesAfter, name)
	if len(found) == 0 {
		found = withName(r.idsBefore, r.namesBefore, name)
	}
	return found
}

// formerOwners returns the records that have exactly this name now, and will not have it afterwards.
func (r recordIndex) formerOwners(name string) []access.ID {
	return slices.DeleteFunc(withName(r.idsBefore, r.namesBefore, name), func(id access.ID) bool { return access.SameText(r.namesAfter[id], name) })
}

// isContested reports whether the plan gives a record a name that another one keeps. checkNames refuses that.
func (r recordIndex) isContested(name string) bool {
	owners := r.idsAfter[access.FoldName(name)]
	return len(owners) > 1 && slices.ContainsFunc(owners, func(id access.ID) bool { return r.namesBefore[id] != r.namesAfter[id] })
}

func withName(ids map[string][]access.ID, names map[access.ID]string, name string) []access.ID {
	return slices.DeleteFunc(slices.Clone(ids[access.FoldName(name)]), func(id access.ID) bool { return !access.SameText(names[id], name) })
}

// target is what a reference turns out to mean. With neither an ID nor candidates, it means nothing that exists.
type target struct {
	// id is set if only one record is possible.
	id         access.ID
	isInferred bool
	// candidates has the possible records if there are several.
	candidates  []access.ID
	uncertainty uncertainty
	// namesakes has the candidates if they are the old and the new owner of one name.
	namesakes []access.ID
	// prerequisites are those of the reference.
	prerequisites map[string]bool
}

// possible returns every record that the target may be.
func (t target) possible() []access.ID {
	if t.id != 0 {
		return []access.ID{t.id}
	}
	return t.candidates
}

// resolveTarget resolves the role or the group that a create or an update refers to.
func (s *simulation) resolveTarget(change ResourceChange, index recordIndex) target {
	return s.resolve(change, change.After.Target, index)
}

// resolve resolves one of a resource's references. If that is not exactly one record, it adds a finding that says so.
func (s *simulation) resolve(change ResourceChange, reference Reference, index recordIndex) target {
	if reference.UnknownAttribute != "" {
		found := s.resolveUnknown(change, reference, index)
		found.prerequisites = reference.Prerequisites
		return found
	}

	found := s.resolveExact(change, reference, index)
	found.prerequisites = reference.Prerequisites
	isUnchanged := reference.ID != 0 && reference.ID == change.updatedFrom().Target.ID
	switch {
	case len(found.possible()) > 0 || isUnchanged:
		// The apply will find a record, or needs none.
	case reference.ID == 0 && index.isContested(reference.Name):
		s.followOnRefusals[change.Address] = true
	default:
		s.addRefusal(change, sentence("The %s that it refers to does not exist, or its name is ambiguous.", words(index.kind.Noun)))
	}
	if found.id != 0 && reference.ID == 0 && !access.SameText(index.namesAfter[found.id], reference.Name) {
		s.addWarning(change, sentence("The plan renames or destroys the %s that it refers to by name, so the apply may not find that name.", words(index.kind.Noun)))
	}
	return found
}

// resolveExact resolves a reference whose ID or name is known. The result is empty if it means no record, or is ambiguous.
func (s *simulation) resolveExact(change ResourceChange, reference Reference, index recordIndex) target {
	if index.exists(reference.ID) {
		return target{id: reference.ID}
	}
	found := index.find(reference.Name)
	if reference.ID != 0 || reference.Name == "" || len(found) != 1 {
		return target{}
	}

	owner := found[0]
	formerOwners := slices.DeleteFunc(index.formerOwners(reference.Name), func(id access.ID) bool { return id == owner })
	if len(formerOwners) == 0 || reference.Prerequisites[index.writers[owner]] {
		return target{id: owner}
	}

	// The apply looks the name up when this resource's turn comes, which may be before the name has passed.
	noun := words(index.kind.Noun)
	problem := sentence("refers to a %s by a name that this plan passes from one %[1]s to another, so it may get either. "+
		"Take the name from %s, or use two applies.", noun, identifier(index.writers[owner]))
	s.addUnknown(change, sentence("It %s", problem))
	owners := slices.Concat(formerOwners, found)
	return target{
		candidates:  owners,
		namesakes:   owners,
		uncertainty: uncertainty{address: change.Address, reason: sentence("%s %s", identifier(change.Address), problem)},
	}
}

func (s *simulation) resolveUnknown(change ResourceChange, reference Reference, index recordIndex) target {
	candidates := reachableRecords(reference, index)
	if len(candidates) == 1 && !s.isStrict {
		return target{id: candidates[0], isInferred: true}
	}

	attribute := identifier(reference.UnknownAttribute)
	choices := words(fmt.Sprintf("one of %d that its expression refers to", len(candidates)))
	if len(candidates) == 0 || s.isStrict {
		candidates = index.surviving
		choices = words("any " + index.kind.Noun)
	}
	s.addUnknown(change, sentence("Its %s is known only after apply, and may be %s.", attribute, choices))

	hint := words("A name that is known at plan time would settle it.")
	stem, isID := strings.CutSuffix(reference.UnknownAttribute, "_id")
	if isID {
		hint = sentence("Referring by name, with %s, would settle it.", identifier(stem+"_name"))
	}
	return target{candidates: candidates, uncertainty: uncertainty{
		address: change.Address,
		reason:  sentence("The %s of %s is known only after apply. %s", attribute, identifier(change.Address), hint),
	}}
}

// reachableRecords returns the records that an unknown reference can reach, or nil if it can reach any.
func reachableRecords(reference Reference, index recordIndex) []access.ID {
	ids := slices.DeleteFunc(slices.Clone(reference.PossibleIDs), func(id access.ID) bool { return !index.exists(id) })
	for _, name := range reference.PossibleNames {
		found := index.find(name)
		if len(found) == 0 {
			// A record whose name is unknown may get this one.
			return nil
		}
		ids = slices.Concat(ids, found, index.formerOwners(name))
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
