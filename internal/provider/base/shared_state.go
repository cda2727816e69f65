package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// SharedState records what the resources of one plan or apply have done so far.
//
// Terraform handles a resource only after those that it refers to, so a resource can rely on finding
// those here. Unrelated resources come in any order, so a missing entry proves nothing.
type SharedState struct {
	managedRecords concurrent.Map[recordKey, bool]
	managedGrants  concurrent.Map[access.GrantID, bool]

	plannedByName concurrent.Map[nameKey, PlannedRecord]
	plannedByID   concurrent.Map[recordKey, PlannedRecord]

	groupUses concurrent.Map[access.Ref, GroupUse]

	claims   concurrent.Map[string, bool]
	warnings concurrent.Map[string, bool]
}

type recordKey struct {
	kind access.Kind
	id   access.ID
}

type nameKey struct {
	kind access.Kind
	name string
}

func newNameKey(kind access.Kind, name string) nameKey {
	return nameKey{kind: kind, name: access.Normalize(name)}
}

// PlannedRecord is a role or a group as the plan will leave it.
type PlannedRecord struct {
	// ID is zero for a record that does not exist yet.
	ID   access.ID
	Name string
	// Grants has the known grants of a role that the plan creates or changes. Otherwise it is nil.
	Grants access.Grants
}

// MarkManaged notes that a resource of this configuration has the record in its state.
func (s *SharedState) MarkManaged(kind access.Kind, id access.ID) {
	s.managedRecords.Store(recordKey{kind, id}, true)
}

// MarkGrantManaged notes that a resource of this configuration has the single grant in its state.
func (s *SharedState) MarkGrantManaged(id access.GrantID) {
	s.managedGrants.Store(id, true)
}

// IsGrantManaged reports whether MarkGrantManaged has been called for the grant.
func (s *SharedState) IsGrantManaged(id access.GrantID) bool {
	return s.managedGrants.Load(id)
}

// RecordPlanned notes a record that the plan creates, changes or keeps. Its name may be empty if it is unknown.
func (s *SharedState) RecordPlanned(kind access.Kind, record PlannedRecord) {
	if record.Name != "" {
		s.plannedByName.Store(newNameKey(kind, record.Name), record)
	}
	if record.ID != 0 {
		s.plannedByID.Store(recordKey{kind, record.ID}, record)
		s.MarkManaged(kind, record.ID)
	}
}

// PlannedByID returns what the plan makes of an existing record, if it has been planned yet.
func (s *SharedState) PlannedByID(kind access.Kind, id access.ID) (PlannedRecord, bool) {
	return s.plannedByID.Lookup(recordKey{kind, id})
}

// PlannedByName returns the record that the plan gives exactly this name, if one has been planned yet.
func (s *SharedState) PlannedByName(kind access.Kind, name string) (PlannedRecord, bool) {
	return s.plannedByName.Lookup(newNameKey(kind, name))
}

// Planned returns every record of a kind that has been planned with a known name so far.
func (s *SharedState) Planned(kind access.Kind) []PlannedRecord {
	var records []PlannedRecord
	for key, record := range s.plannedByName.Snapshot() {
		if key.kind == kind {
			records = append(records, record)
		}
	}
	return records
}

// Claim reserves things that only one resource may manage, such as users. It returns those that
// another resource has claimed already.
func (s *SharedState) Claim(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, subjects ...string) (taken []string) {
	isRepeat := isSecondPlan(ctx, req)
	if !req.State.Raw.IsNull() {
		setPrivate(ctx, &resp.Diagnostics, resp.Private, plannedKey, true)
	}

	for _, subject := range subjects {
		wasClaimed := s.claims.Swap(subject, true)
		if wasClaimed && !isRepeat {
			taken = append(taken, subject)
		}
	}
	return taken
}

// plannedKey marks, in private state, a resource that Claim has seen during this plan.
const plannedKey = "planned"

// isSecondPlan reports whether the resource has been planned before. Terraform plans a replacement
// twice, the second time as a create that inherits the private state of the first plan. That must not
// count as a second resource.
func isSecondPlan(ctx context.Context, req resource.ModifyPlanRequest) bool {
	return req.State.Raw.IsNull() && GetPrivate[bool](ctx, req.Private, plannedKey)
}

// FirstTime returns nil if the run has already shown the warning. Both the refresh and the plan of a
// resource can find the same problem.
func (s *SharedState) FirstTime(warning *access.Problem) *access.Problem {
	wasShown := s.warnings.Swap(warning.Detail, true)
	if wasShown {
		return nil
	}
	return warning
}
