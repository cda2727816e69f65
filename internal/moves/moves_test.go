package moves_test

import (
	"slices"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/moves"
)

const (
	noGroup access.ID = iota
	admins
	day
	night
	leavers
)

var ana, bo = access.User{ID: 1, Username: "ana"}, access.User{ID: 2, Username: "bo"}

func intent(kind moves.Kind, from, to access.ID, exclusive ...access.ID) moves.Intent {
	result := moves.Intent{Kind: kind, From: access.Ref{ID: from}, To: access.Ref{ID: to}, Exclusive: map[access.ID]bool{}}
	for _, group := range exclusive {
		result.Exclusive[group] = true
	}
	return result
}

func TestSettle(t *testing.T) {
	in := func(group access.ID) moves.Position { return moves.Position{Group: group} }
	placedIn := func(group access.ID) moves.Position { return moves.Position{Group: group, IsClaimed: true} }
	givenUpTo := func(group access.ID) moves.Position { return moves.Position{Group: group, WasMoved: true} }
	ownAccount := moves.Position{Group: day, IsOwnAccount: true}
	var (
		place    = intent(moves.Place, noGroup, day)
		keep     = intent(moves.Keep, day, day)
		release  = intent(moves.Release, day, leavers)
		unassign = intent(moves.ReleaseIfAssigned, day, leavers)
		evict    = intent(moves.Evict, day, leavers, day, night)
	)

	for _, test := range []struct {
		rule   string
		intent moves.Intent
		at     moves.Position
		moves  bool
		reason moves.Reason
	}{
		{"a new entry moves the user", place, in(night), true, moves.Planned},
		{"a new entry sends nothing for a user in place", place, in(day), false, moves.InPlace},
		{"a new entry moves even the provider's own account", intent(moves.Place, noGroup, night), ownAccount, true, moves.Planned},

		{"an unchanged entry leaves a move by hand for the next plan", keep, in(admins), false, moves.Unchanged},
		{"an unchanged entry undoes another resource's release", keep, givenUpTo(leavers), true, moves.BroughtBack},
		{"an unchanged entry whose group is gone moves nobody", intent(moves.Keep, noGroup, noGroup), givenUpTo(leavers), false, moves.Unchanged},

		{"a leaver goes to the fallback group", release, in(day), true, moves.Removed},
		{"a leaver who was promoted by hand goes too", release, in(admins), true, moves.Removed},
		{"a leaver without a group goes too", release, in(noGroup), true, moves.Removed},
		{"a leaver goes on from another resource's fallback group", release, givenUpTo(night), true, moves.Removed},
		{"a leaver whom another resource has placed stays", release, placedIn(night), false, moves.Claimed},
		{"the provider's own account is no leaver", release, ownAccount, false, moves.OwnAccount},

		{"a member resource undoes its own move", unassign, in(day), true, moves.Removed},
		{"a member resource does so for the provider's own account too", unassign, ownAccount, true, moves.Removed},
		{"a member resource leaves a move by hand", unassign, in(admins), false, moves.MovedByHand},
		{"a member resource leaves another resource's release", unassign, givenUpTo(night), false, moves.GivenUp},
		{"a member resource spares a user whom another has placed", unassign, placedIn(day), false, moves.Claimed},
		{"an imported member leaves any group", intent(moves.ReleaseIfAssigned, noGroup, leavers), in(admins), true, moves.Removed},

		{"an unlisted user leaves an exclusive group", evict, in(day), true, moves.NotListed},
		{"an unlisted user leaves another exclusive group", evict, in(night), true, moves.NotListed},
		{"an unlisted user who has left by themselves stays", evict, in(admins), false, moves.NotExclusive},
		{"an unlisted user stays if the group is no longer exclusive", intent(moves.Evict, day, leavers, night), in(day), false, moves.NotExclusive},
		{"an unlisted user whom the plan spared stays anywhere", intent(moves.Evict, day, leavers, night), in(night), false, moves.NotExclusive},
		{"an unlisted user stays in a destroy", intent(moves.Evict, day, leavers), in(day), false, moves.NotExclusive},
		{"an unlisted user whom another resource has placed stays", evict, placedIn(day), false, moves.Claimed},
		{"the provider's own account is never evicted", evict, ownAccount, false, moves.OwnAccount},
	} {
		testbed.Equal(t, test.rule, moves.Settle(test.intent, test.at), moves.Decision{Moves: test.moves, Reason: test.reason})
	}
}

func TestOutcomes(t *testing.T) {
	type intents = []moves.Intent
	type groups = []access.ID
	groupsOf := func(stops []moves.Stop) (ids groups) {
		for _, stop := range stops {
			ids = append(ids, stop.Group)
		}
		slices.Sort(ids)
		return slices.Compact(ids)
	}
	release, evict := intent(moves.Release, day, leavers), intent(moves.Evict, day, leavers, day)

	// The user starts in Day.
	for _, test := range []struct {
		situation    string
		intents      intents
		ends, passes groups
	}{
		{"no intent", nil, groups{day}, nil},
		{"a leaver", intents{release}, groups{leavers}, nil},
		{"a handover", intents{release, intent(moves.Place, noGroup, night)}, groups{night}, groups{leavers}},
		{"a handover within one group", intents{release, intent(moves.Place, noGroup, day)}, groups{day}, groups{leavers}},
		{"a deposed resource beside its successor", intents{release, intent(moves.Keep, day, day)}, groups{day}, groups{leavers}},
		{"a leaver whom another resource finds unlisted", intents{evict, intent(moves.Release, day, admins)}, groups{admins}, groups{leavers}},
		{"two releases", intents{release, intent(moves.Release, day, admins)}, groups{admins, leavers}, groups{admins, leavers}},
		{"two evictions", intents{evict, intent(moves.Evict, day, night, day)}, groups{night, leavers}, nil},
	} {
		outcome := moves.Outcomes(moves.Position{Group: day}, test.intents)

		testbed.Equal(t, test.situation+": ends", groupsOf(outcome.Ends), test.ends)
		testbed.Equal(t, test.situation+": passes", groupsOf(outcome.Passes), test.passes)
		_, isCertain := outcome.FinalGroup()
		testbed.Equal(t, test.situation+": is certain", isCertain, len(test.ends) == 1)
	}
}

func kindsOf(intents []moves.Intent) (kinds []moves.Kind) {
	for _, intent := range intents {
		kinds = append(kinds, intent.Kind)
	}
	return kinds
}

func TestMemberships_Intents(t *testing.T) {
	type entries = []moves.Entry
	type kinds = []moves.Kind
	inDay := moves.Entry{User: ana, Group: access.Ref{ID: day, Name: "Day"}}
	unlisted := moves.Entry{User: ana, Group: inDay.Group, IsUnlisted: true}

	for _, test := range []struct {
		edit           string
		prior, planned entries
		want           kinds
	}{
		{"a new entry", nil, entries{inDay}, kinds{moves.Place}},
		{"another group", entries{inDay}, entries{{User: ana, Group: access.Ref{Name: "Night"}}}, kinds{moves.Place}},
		{"no change", entries{inDay}, entries{inDay}, kinds{moves.Keep}},
		{"the same name on another group", entries{inDay}, entries{{User: ana, Group: access.Ref{ID: night, Name: "Day"}}}, kinds{moves.Keep}},
		{"an unknown group for a user without one", entries{{User: ana}}, entries{{User: ana, HasUnknownGroup: true}}, kinds{moves.Place}},
		{"one user for another", entries{inDay}, entries{{User: bo, Group: inDay.Group}}, kinds{moves.Place, moves.Release}},
		{"an unlisted user", entries{unlisted}, nil, kinds{moves.Evict}},
		{"an unlisted user who is listed where they are", entries{unlisted}, entries{inDay}, kinds{moves.Keep}},
	} {
		testbed.Equal(t, test.edit, kindsOf(moves.Memberships{Prior: test.prior, Planned: test.planned}.Intents()), test.want)
	}
}

func TestMember_Intents(t *testing.T) {
	type kinds = []moves.Kind
	inDay := moves.Entry{User: ana, Group: access.Ref{ID: day}}

	for _, test := range []struct {
		edit   string
		member moves.Member
		want   kinds
	}{
		{"a create", moves.Member{Planned: inDay}, kinds{moves.Place}},
		{"a destroy", moves.Member{Prior: inDay}, kinds{moves.ReleaseIfAssigned}},
		{"another fallback group", moves.Member{Prior: inDay, Planned: inDay}, kinds{moves.Keep}},
		{"another group", moves.Member{Prior: inDay, Planned: moves.Entry{User: ana, Group: access.Ref{ID: night}}}, kinds{moves.Place}},
		{"another user", moves.Member{Prior: inDay, Planned: moves.Entry{User: bo, Group: inDay.Group}}, kinds{moves.ReleaseIfAssigned, moves.Place}},
	} {
		testbed.Equal(t, test.edit, kindsOf(test.member.Intents()), test.want)
	}
}
