package review_test

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// listing returns a memberships resource. Each pair of names is a username and a group.
func listing(fallback string, pairs ...string) values {
	v := values{Fallback: simulate.Reference{Name: fallback}, Members: map[string]simulate.Reference{}, Unlisted: map[string]bool{}}
	for i := 0; i < len(pairs); i += 2 {
		v.Members[pairs[i]] = simulate.Reference{Name: pairs[i+1]}
	}
	return v
}

func (v values) withOperatorsExclusive() values {
	v.Exclusive = []simulate.Reference{{Name: "Operators"}}
	return v
}

func (v values) withUnlisted(username string) values {
	v.Unlisted[username] = true
	return v
}

func updateMemberships(label string, before, after values) resourceChange {
	return change(access.MembershipsResource, label, simulate.Update, before, after)
}

func movesIn(moves []reviewreport.Move) (lines []string) {
	for _, move := range moves {
		lines = append(lines, fmt.Sprint(move.User, ": ", *move.FromGroup, " to ", *move.ToGroup))
	}
	return lines
}

func TestReview_SendsALeaverToTheFallbackOfTheResourceThatListedThem(t *testing.T) {
	removal := updateMemberships("a", listing("Administrators", "ana", "Operators"), listing("Administrators"))
	eviction := updateMemberships("b",
		listing("Lobby", "ana", "Operators", "bo", "Operators").withOperatorsExclusive().withUnlisted("ana"),
		listing("Lobby", "bo", "Operators").withOperatorsExclusive())

	for _, changes := range [][]resourceChange{{removal, eviction}, {eviction, removal}} {
		report := runReview(t, newServer(), "-strict AAA/Roles:update", changes...)

		testbed.Equal(t, "moves", movesIn(report.Moves), []string{"ana: Operators to Administrators"})
		testbed.Says(t, report.Forbidden[0].Reason, "It is gained through")
	}
}

func TestReview_CannotRuleOutAnEndThatDependsOnTheOrder(t *testing.T) {
	report := runReview(t, newServer(), "AAA/Roles:update",
		updateMemberships("a", listing("Administrators", "ana", "Operators"), listing("Administrators")),
		updateMemberships("b", listing("Lobby", "ana", "Operators"), listing("Lobby")))

	testbed.Equal(t, "moves", movesIn(report.Moves), nil)
	testbed.Says(t, report.Forbidden[0].Reason, "depends on the order of the apply")
}

func TestReview_MovesAnUnlistedUserOnlyOutOfAnExclusiveGroup(t *testing.T) {
	before := listing("Administrators", "ana", "Operators", "bo", "Operators").withOperatorsExclusive().withUnlisted("ana")
	after := listing("Administrators", "bo", "Operators")
	unknownSet := after
	unknownSet.Exclusive = []simulate.Reference{{UnknownAttribute: "exclusive_user_group_names"}}
	review := func(c resourceChange) reviewreport.Report { return runReview(t, newServer(), "AAA/Roles:update", c) }

	evicted := review(updateMemberships("m", before, after.withOperatorsExclusive()))
	testbed.Equal(t, "moves", movesIn(evicted.Moves), []string{"ana: Operators to Administrators"})

	spared := review(updateMemberships("m", before, after))
	testbed.Equal(t, "passes", spared.Passes(), true)
	testbed.Says(t, reasons(spared.Warnings), `leaves "ana" in "Operators", because they were never listed`)

	destroyed := review(change(access.MembershipsResource, "m", simulate.Delete, before, values{}))
	testbed.Equal(t, "moves", movesIn(destroyed.Moves), []string{"bo: Operators to Administrators"})

	testbed.Says(t, review(updateMemberships("m", before, unknownSet)).Forbidden[0].Reason, "cannot be ruled out")
}

func TestPolicy_CountsThoseWhomANewlyExclusiveGroupWillLose(t *testing.T) {
	becomesExclusive := updateMemberships("m", listing("Lobby"), listing("Lobby").withOperatorsExclusive())

	report := runPolicy(t, newServer(), "max_users_losing_access: 1", becomesExclusive)

	testbed.Equal(t, "stopped", stopped(report), policy.LimitField)
	testbed.Equal(t, "next plan", movesIn(report.NextPlanMoves), []string{"ana: Operators to Lobby", "bo: Operators to Lobby"})
	testbed.Says(t, report.Markdown(), "2 moves in the next plan", "`ana` in `Operators` and `bo` in `Operators`")
	testbed.Omits(t, report.Markdown(), "nobody gains or loses")
}

func TestReview_SparesOnlyTheAccountWhoseNameMatchesExactly(t *testing.T) {
	server := newServer()
	server.Users[3] = access.User{ID: 3, Username: "api", Group: administrators}
	server.Users[4] = access.User{ID: 4, Username: "API", Group: administrators}

	report := runReview(t, server, "", updateMemberships("m", listing("Lobby", "api", "Administrators", "API", "Administrators"), listing("Lobby")))

	testbed.Equal(t, "moves", movesIn(report.Moves), []string{"API: Administrators to Lobby"})
}
