package memberships

import (
	"errors"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/moves"
)

// The tests that plan and apply this resource are in packages provider and acceptance.

func TestRecord_KeepsInStateWhatAFailedApplyStillOwes(t *testing.T) {
	const day, destination access.ID = 1, 2
	lists := server{groupNames: map[access.ID]string{day: "Day"}}
	move := moves.Decision{Moves: true}
	refused := groups.MoveResult{Decision: move, Group: day, Err: errors.New("refused")}
	unknown := groups.MoveResult{Decision: move, IsUnknown: true, Err: errors.New("lost")}
	inDay, null := entries{"ana": types.StringValue("Day")}, entries{"ana": types.StringNull()}

	for _, test := range []struct {
		situation  string
		kind       moves.Kind
		entry      changedEntry
		result     groups.MoveResult
		want       entries
		isUnlisted bool
	}{
		{"a removal that is done", moves.Release, changedEntry{}, groups.MoveResult{Decision: move, Group: destination}, entries{}, false},
		{"a removal that failed", moves.Release, changedEntry{}, refused, inDay, false},
		{"a new entry that failed", moves.Place, changedEntry{isNew: true}, refused, entries{}, false},
		{"a new entry that may be done", moves.Place, changedEntry{isNew: true}, unknown, null, false},
		{"an eviction that failed", moves.Evict, changedEntry{wasUnlisted: true}, refused, inDay, true},
		{"an eviction that may be done", moves.Evict, changedEntry{wasUnlisted: true}, unknown, null, true},
		{"an unlisted user who could not be listed elsewhere", moves.Place, changedEntry{wasUnlisted: true}, refused, inDay, true},
		{"an unlisted user who is spared", moves.Evict, changedEntry{wasUnlisted: true}, groups.MoveResult{Group: day}, entries{}, false},
	} {
		applied := applyResult{members: entries{}}
		test.entry.key = "ana"

		applied.record(lists, test.entry, moves.Intent{Kind: test.kind, To: access.Ref{ID: destination}}, test.result)

		testbed.Equal(t, test.situation, applied.members, test.want)
		testbed.Equal(t, test.situation+" stays unlisted", len(applied.unlisted) == 1, test.isUnlisted)
	}
}
