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

	namesBefore, namesAfter map[access.ID]string
	// idsBefore and idsAfter are keyed by the result of access.FoldName. idsAfter has only survivors.
	idsBefore, idsAfter map[string][]access.ID
}

func (s *simulation) newRecordIndex(kind access.Kind) recordIndex {
	index := recordIndex{kind: kind, deleted: map[access.ID]ResourceChange{}, namesBefore: s.before.names(kind), namesAfter: s.after.names(kind)}
	for change := range s.changesOf(kind.Resource) {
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
	withName := func(ids map[string][]access.ID, names map[access.ID]string) []access.ID {
		return slices.DeleteFunc(slices.Clone(ids[access.FoldName(name)]), func(id access.ID) bool { return !access.SameText(names[id], name) })
	}
	found := withName(r.idsAfter, r.namesAfter)
	if len(found) == 0 {
		found = withName(r.idsBefore, r.namesBefore)
	}
	return found
}

// target is what a reference turns out to mean. With neither an ID nor candidates, it means nothing that exists.
type target struct {
	// id is set if only one record is possible.
	id         access.ID
	isInferred bool
	// candidates has the possible records if there are several.
	candidates  []access.ID
	uncertainty uncertainty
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
		return s.resolveUnknown(change, reference, index)
	}

	found := s.resolveExact(change, reference, index)
	isUnchanged := reference.ID != 0 && reference.ID == change.updatedFrom().Target.ID
	if len(found.possible()) == 0 && !isUnchanged {
		s.addRefusal(change, sentence("The %s that it refers to does not exist, or its name is ambiguous.", words(index.kind.Noun)))
	}
	if found.id != 0 && reference.ID == 0 && !access.SameText(index.namesAfter[found.id], reference.Name) {
		s.addWarning(change, sentence("The plan renames or destroys the %s that it refers to by name, so the apply may not find that name.", words(index.kind.Noun)))
	}
	return found
}

// resolveExact resolves a reference whose ID or name is known. The result is empty if it means no record, or is ambiguous.
func (s *simulation) resolveExact(_ ResourceChange, reference Reference, index recordIndex) target {
	if index.exists(reference.ID) {
		return target{id: reference.ID}
	}
	found := index.find(reference.Name)
	if reference.ID != 0 || reference.Name == "" || len(found) != 1 {
		return target{}
	}
	return target{id: found[0]}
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
		ids = append(ids, found...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
