package simulate

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/prose"
)

// remarks collects the warnings about moves, so that one warning names all the users that it is about.
type remarks map[remark][]access.User

// remark says that a resource leaves some users in a group, or that they may pass through it.
type remark struct {
	address   string
	group     access.ID
	isPassage bool
	// reason is why the users stay.
	reason moves.Reason
}

func compareRemarks(a, b remark) int {
	return cmp.Or(cmp.Compare(a.address, b.address), cmp.Compare(a.group, b.group), cmp.Compare(a.reason, b.reason))
}

// addStay notes a user who loses their entry in every resource, and still does not go to a fallback group.
func (r remarks) addStay(user access.User, at moves.Position, requests []request) {
	if slices.ContainsFunc(requests, func(r request) bool { return !r.intent.Kind.GivesUp() }) {
		return
	}
	for _, request := range requests {
		reason := moves.Settle(request.intent, at).Reason
		if reason != moves.InPlace {
			key := remark{address: request.step.Address, group: user.Group, reason: reason}
			r[key] = append(r[key], user)
		}
	}
}

func (r remark) text(result *Result, users []access.User) prose.Text {
	names := prose.ListOf(users, prose.User)
	if r.isPassage {
		return prose.Sentence("%s %s.", names, r.passage(result))
	}
	return prose.Sentence("The apply leaves %s in %s, because %s.", names, result.GroupName(r.group), prose.Words(string(r.reason)))
}

func (r remark) passage(result *Result) prose.Text {
	if r.group == 0 {
		return prose.Words("may pass through the fallback group during the apply")
	}
	return prose.Sentence("may pass through the fallback group %s during the apply", result.GroupName(r.group))
}
