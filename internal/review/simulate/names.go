package simulate

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// checkNames finds the creates and renames that want a name which another record has.
func (r records) checkNames() {
	for _, change := range r.changes {
		name := change.After.Name
		if !change.Writes() || name == "" || name == change.updatedFrom().Name {
			continue
		}
		refuse := func(format string) {
			r.result.addRefusal(change.Step, r.aboutName(format, change.After))
		}
		owner := r.presentOwner(change.After.ID)
		staysTaken := len(r.idsAfter[access.FoldName(name)]) > 1

		switch {
		case staysTaken && owner != 0 && change.Action == Create:
			refuse("A %s named %s already exists. Import it, as you must if the state was lost, or choose another name.")
		case staysTaken:
			refuse("Another %s will still be named %s after the apply. Choose another name, or import that %[1]s.")
		case owner == 0, owner == change.Before.ID && change.Action == DeleteThenCreate:
			// The name is free, or this very resource frees it first.
		case owner == change.Before.ID:
			refuse("Under create_before_destroy, the old %s still has the name %s when the new one is created. " +
				"Give the new one another name or, if the resource is tainted, run terraform untaint.")
		case r.isInRenameCycle(change.After.ID):
			refuse("The name %[2]s is part of a swap, so no rename can go first. Give one %[1]s a temporary name in an earlier apply.")
		default:
			r.result.addWarning(change.Step,
				r.aboutName("Another %s has the name %s until this plan destroys or renames it. The apply fails if that step comes too late.", change.After))
		}
	}
}

// aboutName fills a format with the kind of a record, and its name.
func (r records) aboutName(format string, record Record) prose.Text {
	return prose.Sentence(format, r.noun(), prose.Record(r.kind, access.Ref{ID: record.ID, Name: record.Name}))
}

// presentOwner returns the other record that now has the name which the plan gives to id, or zero.
func (r records) presentOwner(id access.ID) access.ID {
	for _, owner := range r.idsBefore[access.FoldName(r.namesAfter[id])] {
		if owner != id {
			return owner
		}
	}
	return 0
}

// isInRenameCycle reports whether a record waits for a name that can be freed only after its own rename.
func (r records) isInRenameCycle(start access.ID) bool {
	visited := map[access.ID]bool{}
	for id := r.presentOwner(start); id != 0 && !visited[id] && !r.isDeleted(id); id = r.presentOwner(id) {
		if id == start {
			return true
		}
		visited[id] = true
	}
	return false
}
