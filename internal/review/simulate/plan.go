package simulate

import "iter"

// Plan is what a Terraform plan does to one server.
type Plan struct {
	// Changes has one entry for each resource of this provider, including those that do not change.
	Changes Resources
	// Drift has what the plan's refresh found. Before is the saved state, and After is the server.
	Drift Resources
	// IsPartial means that the plan covers only part of the configuration, as it does with -target.
	IsPartial bool
	// Deferred has the addresses of the resources that Terraform could not plan yet.
	Deferred []string
	// Warnings has what the reader of the plan's file has to add to the report.
	Warnings []Note
}

// Resources has changes by the type of their resource.
type Resources struct {
	Roles       []Change[Role]
	Grants      []Change[Grant]
	Groups      []Change[Group]
	Members     []Change[Member]
	Memberships []Change[Memberships]
}

// Action is what a plan does to one resource.
type Action int

// The actions.
const (
	NoOp Action = iota
	Create
	Update
	Delete
	DeleteThenCreate // A replacement.
	CreateThenDelete // A replacement under create_before_destroy.
)

// Step is the part of a change that is the same for every type of resource.
type Step struct {
	Address string
	Action  Action
	// MayBeStale means that the prior state has not been compared with the server by a refresh, or that
	// the refresh found nothing. It is then no evidence that the plan is for another server.
	MayBeStale bool
	// UnknownAttributes names the attributes that affect access and are known only after apply.
	// It does not include references.
	UnknownAttributes []string
}

func (s Step) isReplacement() bool {
	return s.Action == DeleteThenCreate || s.Action == CreateThenDelete
}

func (s Step) creates() bool {
	return s.Action == Create || s.isReplacement()
}

// Deletes reports whether the plan destroys the resource, alone or as part of a replacement.
func (s Step) Deletes() bool {
	return s.Action == Delete || s.isReplacement()
}

// Writes reports whether the plan creates or updates the resource, so that its planned values are new.
func (s Step) Writes() bool {
	return s.creates() || s.Action == Update
}

// Change is the plan for one resource instance.
type Change[Values any] struct {
	Step
	// Before is the zero value for a create, and After is the zero value for a delete.
	Before, After Values
}

// updatedFrom returns the values that the write starts from. A create, including the second half of a
// replacement, starts from nothing.
func (c Change[Values]) updatedFrom() Values {
	if c.Action == Update {
		return c.Before
	}
	var none Values
	return none
}

// changed leaves out the resources that the plan does nothing to.
func changed[Values any](changes []Change[Values]) iter.Seq[Change[Values]] {
	return func(yield func(Change[Values]) bool) {
		for _, change := range changes {
			if change.Action != NoOp && !yield(change) {
				return
			}
		}
	}
}

// bothSides returns the values before and after each change.
func bothSides[Values any](changes []Change[Values]) []Values {
	var sides []Values
	for _, change := range changes {
		sides = append(sides, change.Before, change.After)
	}
	return sides
}

func stepsOf[Values any](changes []Change[Values]) []Step {
	steps := make([]Step, len(changes))
	for i, change := range changes {
		steps[i] = change.Step
	}
	return steps
}
