package groups

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
)

// groupWrite builds and verifies the request that replaces a group. The update of a group's resource
// and the move of users both use it, and it sends back everything that they do not change.
type groupWrite struct {
	store  *Store
	change access.GroupChange

	// The remaining fields are set anew for each attempt.
	after            access.Group
	mustKeep         contents
	sentJoiners      []access.Ref
	explicitRemovals bool
}

// begin starts an attempt from a new read of the group.
func (w *groupWrite) begin(ctx context.Context, record api.Group, explicitRemovals bool) error {
	w.explicitRemovals = explicitRemovals
	w.after = w.change.ApplyTo(toGroup(record, access.Group{}))

	var err error
	w.mustKeep, err = w.store.contentsOf(ctx, record)
	if err != nil {
		return access.Problemf("User group not changed",
			"The server may empty whatever an update leaves out, so the provider changes user group %q (ID %d) only if it can read all of it. "+
				"Nothing was sent.\n\n%s", record.Name, record.ID, err)
	}
	return w.store.checkAgainstOwnMoves(record, w.mustKeep.members)
}

// request returns the request that makes the change, and adds the given users to the group.
func (w *groupWrite) request(ctx context.Context, record api.Group, joiners []access.Ref) (collection.Request, error) {
	body, err := w.buildBody(ctx, record)
	if err != nil {
		return collection.Request{}, err
	}
	w.sentJoiners = joiners
	for _, joiner := range joiners {
		body.Users = append(body.Users, joiner.ID)
	}

	reason := "to change " + w.change.String()
	if len(joiners) > 0 {
		reason = "to add " + describeMembers(joiners)
	}

	// TrustReply stays false, because the reply may only echo the request.
	return collection.Request{Body: body, Reason: reason, MustKeep: w.mustKeep.describe()}, nil
}

// buildBody returns the whole group with the change made.
// It also takes the properties that change out of what the write must keep.
func (w *groupWrite) buildBody(ctx context.Context, record api.Group) (api.GroupBody, error) {
	body := api.GroupBody{Name: w.after.Name, RoleID: w.after.RoleID, Users: []access.ID{}, OtherFields: maps.Clone(w.mustKeep.fields)}
	for _, member := range w.mustKeep.members {
		body.Users = append(body.Users, member.ID)
	}

	current := record.PropertyEntries()
	if current == nil && len(w.change.Properties) > 0 {
		return body, access.Problemf("User group not changed",
			"The properties of user group %q are in a shape that the provider does not know, so nothing was sent. Change them in the web interface.",
			record.Name).OnField(access.FieldProperties)
	}
	if current == nil {
		// The array goes back exactly as it came.
		return body, nil
	}

	changed, err := w.store.entriesFor(ctx, current, w.change.Properties)
	if err != nil {
		return body, err
	}
	if !w.explicitRemovals {
		changed = slices.DeleteFunc(changed, func(entry api.PropertyEntry) bool { return entry.Value == "" })
	}
	unchanged := slices.DeleteFunc(current, func(entry api.PropertyEntry) bool {
		_, isChanged := w.change.Properties[string(entry.Name)]
		return isChanged || entry.Value == ""
	})
	w.mustKeep.fields[api.GroupProperties] = api.EncodeProperties(unchanged)
	body.OtherFields[api.GroupProperties] = api.EncodeProperties(slices.Concat(unchanged, changed))
	return body, nil
}

// compare checks the group after the write, apart from the joiners. It also returns the group's members.
func (w *groupWrite) compare(ctx context.Context, record api.Group) (collection.VerifyResult, []access.Ref, error) {
	current, err := w.store.contentsOf(ctx, record, w.sentJoiners...)
	if err != nil {
		return collection.VerifyResult{}, nil, err
	}
	stored := toGroup(record, w.after)
	requested := access.GroupChange{Name: w.after.Name, RoleID: w.after.RoleID, Properties: w.change.Properties}

	result := collection.VerifyResult{NotApplied: requested.Verify(stored), Overwritten: w.mustKeep.verifyKeptIn(current, w.after)}
	for name, value := range w.change.Properties {
		if value == "" && stored.Properties[name] != "" && !w.explicitRemovals {
			result.KeptOmitted = true
		}
	}
	return result, current.members, nil
}
