package review_test

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

func TestReview_RefusesOnlyWhatFailsInEveryOrder(t *testing.T) {
	server := newServer()
	toLobby := simulate.Reference{Name: "Lobby"}
	rename := func(id access.ID, name string) resourceChange {
		return updateRole(server, id, func(v *values) { v.Name = name })
	}
	replaceOperators := func(action simulate.Action) resourceChange {
		replacement := groupValues(server, operators)
		replacement.ID = -1
		return change(access.GroupKind.Resource, "g", action, groupValues(server, operators), replacement)
	}
	toNewOperators := simulate.Reference{Name: "Operators", Prerequisites: after("unifiedassurance_user_group.g")}
	type changes = []resourceChange

	for name, test := range map[string]struct {
		changes          changes
		refusal, warning string
	}{
		"a destroyed role that a group keeps": {
			changes: changes{deleteRole(server, lobby)},
			refusal: `Role "No Access" is still held by "Lobby"`,
		},
		"a destroyed role whose group gets another": {
			changes: changes{deleteRole(server, lobby), updateGroup(server, lobby, func(v *values) { v.Target.ID = operators })},
			warning: "create_before_destroy",
		},
		"a role destroyed with its group": {
			changes: changes{deleteRole(server, lobby), deleteGroup(server, lobby)},
		},
		"a destroyed group that keeps a member": {
			changes: changes{deleteGroup(server, operators), moveMember(server, ana, toLobby)},
			refusal: `will still have members: "bo"`,
		},
		"a merge of groups": {
			changes: changes{deleteGroup(server, operators), moveMember(server, ana, toLobby), moveMember(server, bo, toLobby)},
			warning: "create_before_destroy",
		},
		"a destroyed fallback group": {
			changes: changes{deleteGroup(server, lobby), deleteMember(server, ana)},
			refusal: `"Lobby" will still have members: "ana"`,
		},
		"a replaced group whose members wait for the new one": {
			changes: changes{replaceOperators(simulate.DeleteThenCreate), moveMember(server, ana, toNewOperators), moveMember(server, bo, toNewOperators)},
			refusal: "can move to its replacement only afterwards",
		},
		"a replaced group whose members go elsewhere": {
			changes: changes{replaceOperators(simulate.DeleteThenCreate), moveMember(server, ana, toLobby), moveMember(server, bo, toLobby)},
			warning: "fails if Terraform tries the destroy first",
		},
		"a replacement under create_before_destroy that keeps the name": {
			changes: changes{replaceOperators(simulate.CreateThenDelete), moveMember(server, ana, toNewOperators), moveMember(server, bo, toNewOperators)},
			refusal: "Give the new one another name",
		},
		"a reference to a name that the plan takes away": {
			changes: changes{updateGroup(server, lobby, func(v *values) { v.Name = "Hall" }), moveMember(server, ana, toLobby)},
			warning: "may not find that name",
		},
		"a name that stays taken": {
			changes: changes{rename(lobby, "Operator")},
			refusal: "will still be named",
		},
		"a name that the plan frees": {
			changes: changes{rename(lobby, "Operator"), rename(operators, "Watcher")},
			warning: "until this plan destroys or renames it",
		},
		"a swap of names": {
			changes: changes{rename(lobby, "Operator"), rename(operators, "No Access")},
			refusal: "part of a swap",
		},
		"a group that does not exist": {
			changes: changes{moveMember(server, ana, simulate.Reference{ID: 99})},
			refusal: "does not exist",
		},
	} {
		t.Run(name, func(t *testing.T) {
			report := runReview(t, server, "", test.changes...)

			testbed.Equal(t, "passes", report.Passes(), test.refusal == "")
			testbed.Says(t, reasons(report.Refusals), test.refusal)
			testbed.Equal(t, "has warnings", len(report.Warnings) > 0, test.warning != "")
			testbed.Says(t, reasons(report.Warnings), test.warning)
		})
	}
}

func TestReview_FailsIfThePriorStateIsOfAnotherServer(t *testing.T) {
	server := newServer()
	stranger := deleteRole(server, operators)
	stranger.Before.Name = "Stranger"

	_, err := review.Review(server, newPlan(stranger), review.Options{})

	testbed.Fails(t, err, `"Stranger" in the plan but "Operator" on the server`)
}

func TestReview_OfLostStateReportsTheCausesAndCountsTheRest(t *testing.T) {
	changes := []resourceChange{create(access.RoleKind.Resource, "operator", values{ID: -1, Name: "Operator"})}
	for n := range access.ID(300) {
		group := values{ID: -2 - n, Name: fmt.Sprint("Team ", n), Target: simulate.Reference{Name: "Operator"}}
		changes = append(changes, create(access.GroupKind.Resource, fmt.Sprint("g", n), group))
	}

	report := runReview(t, newServer(), "", changes...)

	testbed.Equal(t, "refusals", len(report.Refusals), 1)
	testbed.Says(t, report.Markdown(), "A role named `Operator` already exists", "also stops 300 other resources")
}
