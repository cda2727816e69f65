package simulate

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// records has the roles or the groups as the plan leaves them. It resolves references to them, and
// checks their names. It adds what it finds to the result.
type records struct {
	kind    access.Kind
	result  *Result
	changes []Change[Record]
	// isStrict means that an unknown ID may be any record, whatever its expression refers to.
	isStrict bool

	// surviving has the sorted IDs of the records that exist after the apply.
	surviving []access.ID
	// deleted has the changes that destroy a record, by its ID.
	deleted map[access.ID]Change[Record]
	// writers has the address of the resource that creates or updates a record, by its ID.
	writers map[access.ID]string

	namesBefore, namesAfter map[access.ID]string
	// idsBefore and idsAfter are keyed by the result of access.FoldName. idsAfter has only survivors.
	idsBefore, idsAfter map[string][]access.ID
}

func recordOfRole(change Change[Role]) Change[Record] {
	return Change[Record]{Step: change.Step, Before: change.Before.Record, After: change.After.Record}
}

func recordOfGroup(change Change[Group]) Change[Record] {
	return Change[Record]{Step: change.Step, Before: change.Before.Record, After: change.After.Record}
}

// recordsOf returns the ID and the name on both sides of each change, apart from those that do nothing.
func recordsOf[Values any](changes []Change[Values], convert func(Change[Values]) Change[Record]) []Change[Record] {
	var records []Change[Record]
	for change := range changed(changes) {
		records = append(records, convert(change))
	}
	return records
}

// newRecords must be called once the result has the creates and updates of this kind.
func newRecords(result *Result, kind access.Kind, changes []Change[Record], isStrict bool) records {
	r := records{
		kind:        kind,
		result:      result,
		changes:     changes,
		isStrict:    isStrict,
		deleted:     map[access.ID]Change[Record]{},
		writers:     map[access.ID]string{},
		namesBefore: namesOf(result.Before, kind),
		namesAfter:  namesOf(result.After, kind),
	}
	for _, change := range changes {
		if change.Writes() {
			r.writers[change.After.ID] = change.Address
		}
		_, exists := r.namesBefore[change.Before.ID]
		if change.Deletes() && exists {
			r.deleted[change.Before.ID] = change
			delete(r.namesAfter, change.Before.ID)
		}
	}
	r.surviving = slices.Sorted(maps.Keys(r.namesAfter))
	r.idsBefore = idsByName(r.namesBefore)
	r.idsAfter = idsByName(r.namesAfter)
	return r
}

func idsByName(names map[access.ID]string) map[string][]access.ID {
	ids := map[string][]access.ID{}
	for _, id := range slices.Sorted(maps.Keys(names)) {
		folded := access.FoldName(names[id])
		ids[folded] = append(ids[folded], id)
	}
	return ids
}

func (r records) noun() prose.Text {
	return prose.Words(r.kind.Noun)
}

func (r records) isDeleted(id access.ID) bool {
	_, isDeleted := r.deleted[id]
	return isDeleted
}

// exists reports whether the record exists before the apply, after it, or both.
func (r records) exists(id access.ID) bool {
	_, survives := r.namesAfter[id]
	return survives || r.isDeleted(id)
}

// find returns the records that the apply may find under exactly this name. Those are the records that
// have it afterwards or, if there are none, those that have it until the plan renames or destroys them.
func (r records) find(name string) []access.ID {
	found := withName(r.idsAfter, r.namesAfter, name)
	if len(found) == 0 {
		found = r.findBefore(name)
	}
	return found
}

// findBefore returns the records that have exactly this name now.
func (r records) findBefore(name string) []access.ID {
	return withName(r.idsBefore, r.namesBefore, name)
}

// formerOwners returns the records that have exactly this name now, and will not have it afterwards.
func (r records) formerOwners(name string) []access.ID {
	return slices.DeleteFunc(r.findBefore(name), func(id access.ID) bool { return access.SameText(r.namesAfter[id], name) })
}

func withName(ids map[string][]access.ID, names map[access.ID]string, name string) []access.ID {
	return slices.DeleteFunc(slices.Clone(ids[access.FoldName(name)]), func(id access.ID) bool { return !access.SameText(names[id], name) })
}

// onlyOne returns the one ID of a list, or zero if it has none or several.
func onlyOne(ids []access.ID) access.ID {
	if len(ids) != 1 {
		return 0
	}
	return ids[0]
}

func (r records) renames() []Rename {
	var renames []Rename
	for _, change := range r.changes {
		if change.Action == Update && change.After.Name != change.Before.Name {
			renames = append(renames, Rename{
				Address: change.Address,
				Kind:    r.kind,
				From:    prose.Record(r.kind, access.Ref{ID: change.Before.ID, Name: change.Before.Name}),
				To:      prose.Record(r.kind, access.Ref{ID: change.Before.ID, Name: change.After.Name}),
			})
		}
	}
	return renames
}
