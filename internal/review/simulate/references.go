package simulate

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
)

// target is what a reference turns out to mean. With neither an ID nor candidates, it means nothing that exists.
type target struct {
	// id is set if only one record is possible.
	id         access.ID
	isInferred bool
	// candidates has the possible records if there are several. condition then says why.
	candidates []access.ID
	condition  Condition
	// prerequisites are those of the reference.
	prerequisites Prerequisites
}

// possible returns every record that the target may be.
func (t target) possible() []access.ID {
	if t.id != 0 {
		return []access.ID{t.id}
	}
	return t.candidates
}

// resolve resolves one of a resource's references. If that is not exactly one record, it adds a note that says so.
// prior is the same reference in the prior state.
func (r records) resolve(step Step, reference, prior Reference) target {
	var found target
	if reference.UnknownAttribute != "" {
		found = r.resolveUnknown(step, reference)
	} else {
		found = r.resolveExact(step, reference)
		r.checkExact(step, reference, prior, found)
	}
	found.prerequisites = reference.Prerequisites

	// An unknown name could be any record's, which says nothing about those records.
	if reference.HasSensitiveName && (found.id != 0 || reference.UnknownAttribute == "") {
		for _, id := range found.possible() {
			r.result.Sensitive[prose.NameOf(r.kind, id)] = true
		}
	}
	return found
}

func (r records) checkExact(step Step, reference, prior Reference, found target) {
	isUnchanged := reference.ID != 0 && reference.ID == prior.ID
	switch {
	case len(found.possible()) > 0 || isUnchanged:
		// The apply will find a record, or needs none.
	case reference.ID == 0 && r.isContested(reference.Name):
		r.result.FollowOnRefusals[step.Address] = true
	default:
		r.result.addRefusal(step, prose.Sentence("The %s that it refers to does not exist, or its name is ambiguous.", r.noun()))
	}
	if found.id != 0 && reference.ID == 0 && !access.SameText(r.namesAfter[found.id], reference.Name) {
		r.result.addWarning(step, prose.Sentence("The plan renames or destroys the %s that it refers to by name, so the apply may not find that name.", r.noun()))
	}
}

// isContested reports whether the plan gives a record a name that another one keeps. checkNames refuses that.
func (r records) isContested(name string) bool {
	owners := r.idsAfter[access.FoldName(name)]
	return len(owners) > 1 && slices.ContainsFunc(owners, func(id access.ID) bool { return r.namesBefore[id] != r.namesAfter[id] })
}

// resolveExact resolves a reference whose ID or name is known. The result is empty if it means no record, or is ambiguous.
func (r records) resolveExact(step Step, reference Reference) target {
	if r.exists(reference.ID) {
		return target{id: reference.ID}
	}
	owner := onlyOne(r.find(reference.Name))
	if reference.ID != 0 || reference.Name == "" || owner == 0 {
		return target{}
	}

	formerOwners := slices.DeleteFunc(r.formerOwners(reference.Name), func(id access.ID) bool { return id == owner })
	if len(formerOwners) == 0 || reference.Prerequisites[r.writers[owner]] {
		return target{id: owner}
	}

	// The apply looks the name up when this resource's turn comes, which may be before the name has passed.
	problem := prose.Sentence("refers to a %s by a name that this plan passes from one %[1]s to another, so it may get either. "+
		"Take the name from %s, or use two applies.", r.noun(), prose.Code(r.writers[owner]))
	r.result.addUnknown(step, prose.Sentence("It %s", problem))
	return target{
		candidates: append(formerOwners, owner),
		condition:  Condition{Address: step.Address, Reason: prose.Sentence("%s %s", prose.Code(step.Address), problem)},
	}
}

func (r records) resolveUnknown(step Step, reference Reference) target {
	candidates := r.reachable(reference)
	if len(candidates) == 1 && !r.isStrict {
		return target{id: candidates[0], isInferred: true}
	}

	attribute := prose.Code(reference.UnknownAttribute)
	choices := prose.Words(fmt.Sprintf("one of %d that its expression refers to", len(candidates)))
	if len(candidates) == 0 || r.isStrict {
		candidates = r.surviving
		choices = prose.Words("any " + r.kind.Noun)
	}
	r.result.addUnknown(step, prose.Sentence("Its %s is known only after apply, and may be %s.", attribute, choices))

	hint := prose.Words("A name that is known at plan time would settle it.")
	stem, isID := strings.CutSuffix(reference.UnknownAttribute, "_id")
	if isID {
		hint = prose.Sentence("Referring by name, with %s, would settle it.", prose.Code(stem+"_name"))
	}
	return target{candidates: candidates, condition: Condition{
		Address: step.Address,
		Reason:  prose.Sentence("The %s of %s is known only after apply. %s", attribute, prose.Code(step.Address), hint),
	}}
}

// reachable returns the records that an unknown reference can reach, or nil if it can reach any.
func (r records) reachable(reference Reference) []access.ID {
	ids := slices.DeleteFunc(slices.Clone(reference.PossibleIDs), func(id access.ID) bool { return !r.exists(id) })
	for _, name := range reference.PossibleNames {
		found := r.find(name)
		if len(found) == 0 {
			// A record whose name is unknown may get this one.
			return nil
		}
		ids = slices.Concat(ids, found, r.formerOwners(name))
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
