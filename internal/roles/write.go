package roles

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// write is how one write of a role ended.
type write struct {
	collection.Result[api.Role]
	err error
	// edits are all the edits that the write carried.
	edits []edit
}

// writeRole merges the edits into one change, and makes it. Every update of a role goes through here.
func (s *Store) writeRole(ctx context.Context, id access.ID, edits ...edit) write {
	unlock, err := s.writeLocks.Lock(ctx, id)
	if err != nil {
		return write{err: err, edits: edits}
	}
	defer unlock()

	update := &roleUpdate{store: s, edits: edits, merged: mergeEdits(edits, s.grantedThisRun.Load(id))}
	result, err := s.records.Update(ctx, id, update)

	if result.Outcome >= collection.Accepted {
		s.changedThisRun.Update(id, func(earlier access.RoleChange) access.RoleChange { return earlier.Then(update.merged) })
	}
	// A grant whose write may have arrived goes into state, so its flags count as granted too.
	if result.Outcome >= collection.Unknown {
		s.grantedThisRun.Update(id, addedGrants(edits).Union)
	}
	return write{Result: result, err: err, edits: edits}
}

func addedGrants(edits []edit) access.Grants {
	var added access.Role
	for _, e := range edits {
		if e.kind == addGrant {
			added = e.change.ApplyTo(added)
		}
	}
	return added.Grants
}

// writeRoleShared is like writeRole for one single grant, but shares the write with the other single
// grants that are waiting for the same role. The result is that of this grant alone.
func (s *Store) writeRoleShared(ctx context.Context, grant access.GrantID, own edit) write {
	batcher := s.grantBatchers.LoadOrStore(grant.Role, concurrent.NewBatcher(func(ctx context.Context, edits []edit) []write {
		return slices.Repeat([]write{s.writeRole(ctx, grant.Role, edits...)}, len(edits))
	}))
	shared, err := batcher.Do(ctx, own)
	if err != nil {
		return write{err: err}
	}

	if shared.Outcome == collection.NotWritten && len(shared.edits) > 1 {
		// Another grant may be the reason why the write was refused, or could not be built.
		return s.writeRole(ctx, grant.Role, own)
	}
	shared.err = shared.errorFor(grant.Key)
	return shared
}

// errorFor returns the write's error without the differences that the server's record showed in the
// other grants of the write. Their own resources report those.
func (w write) errorFor(own access.Key) error {
	isAboutOtherGrant := func(err error) bool {
		problem, isProblem := errors.AsType[*access.Problem](err)
		return isProblem && problem.Key != own && slices.ContainsFunc(w.edits, func(e edit) bool {
			_, changesKey := e.change.Grants[problem.Key]
			return changesKey
		})
	}
	if w.Outcome != collection.Accepted || w.Record.ID == 0 {
		// No record was compared with what was sent, so the failure is everyone's.
		return w.err
	}
	return errors.Join(slices.DeleteFunc(access.SplitErrors(w.err), isAboutOtherGrant)...)
}
