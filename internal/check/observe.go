package check

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

// samples is how many records are read in search of one that settles a question.
const samples = 20

// observe settles what reads can. A request that fails leaves its question unknown.
func (r *run) observe(ctx context.Context) {
	if padding, err := r.session.Catalogue.Padding(ctx); err == nil && padding != catalogue.Undecided {
		r.dialect.either(padding == catalogue.Padded, sandbox.RowsCatalogue, sandbox.RowsOwn)
	}
	r.observeRecords(ctx)
	r.observeUnknownID(ctx)
	r.observeLists(ctx)
	r.observeFilter(ctx)
	r.observeStart(ctx)
	r.observeSort(ctx)
	r.observeMembers(ctx)
}

// askTwice keeps a passing fault from being taken for the server's way to refuse.
func (r *run) askTwice(ctx context.Context, probe api.Probe) (reply api.Reply, isSteady bool, err error) {
	first, firstErr := r.client.Roles.Probe(ctx, probe)
	reply, err = r.client.Roles.Probe(ctx, probe)
	isSteady = reply.IsAnswer() && first.Status == reply.Status && (firstErr == nil) == (err == nil) && first.IsEnvelope() == reply.IsEnvelope()
	return reply, isSteady, err
}

// observeRecords compares a listed role with the same role as a read gives it.
func (r *run) observeRecords(ctx context.Context) {
	list, err := r.client.Roles.Probe(ctx, api.Probe{Query: window(0, samples)})
	if err != nil {
		return
	}
	for _, entry := range recordsOf(list) {
		listed := fieldsOf(entry)
		reply, err := r.client.Roles.Probe(ctx, api.Probe{ID: api.ID(numberOf(listed["RoleID"]))})
		rows := elementsOf(firstRecord(reply)["Permissions"])
		if err != nil || len(rows) == 0 {
			continue
		}

		row := fieldsOf(rows[0])
		types := slices.Compact([]string{typeOf(firstRecord(reply)["RoleID"]), typeOf(row["PermissionID"]), typeOf(row["ReadFlag"])})
		if len(types) == 1 && (types[0] == "number" || types[0] == "string") {
			r.dialect.either(types[0] == "string", sandbox.NumbersStrings, sandbox.NumbersJSON)
		} else {
			r.dialect.describe("numbers", r.site.shapeOf(reply))
		}

		switch listedRows := elementsOf(listed["Permissions"]); {
		case listed["Permissions"] == nil:
			r.dialect.observed(sandbox.ListRowsAbsent)
		case listedRows != nil && len(listedRows) == 0:
			r.dialect.observed(sandbox.ListRowsEmpty)
		case len(listedRows) == len(rows):
			r.dialect.observed(sandbox.ListRowsComplete)
		default:
			r.dialect.describe("list-rows", fmt.Sprintf("%d of %d rows in %s", len(listedRows), len(rows), r.site.shapeOf(list)))
		}
		return
	}
}

func (r *run) observeUnknownID(ctx context.Context) {
	switch reply, isSteady, err := r.askTwice(ctx, api.Probe{ID: throwaway.NoSuchID}); {
	case !isSteady, reply.Records > 0:
	case reply.Status == http.StatusNotFound:
		r.dialect.observed(sandbox.UnknownID404)
	case err == nil && reply.Status == http.StatusOK:
		r.dialect.observed(sandbox.UnknownIDEmpty)
	case transport.IsKind(err, transport.Refused) && reply.Status == http.StatusOK:
		r.dialect.observed(sandbox.UnknownID200)
	case transport.IsKind(err, transport.Refused) && reply.Status == http.StatusInternalServerError:
		r.dialect.observed(sandbox.UnknownID500)
	default:
		r.dialect.describe("unknown-id", r.site.shapeOf(reply))
	}
}

// observeMembers needs a group that has some.
func (r *run) observeMembers(ctx context.Context) {
	isInUse := map[api.ID]bool{}
	for _, user := range r.site.users {
		if user.Group != nil {
			isInUse[*user.Group] = true
		}
	}
	groups := slices.DeleteFunc(slices.Clone(r.site.groups), func(g api.Group) bool { return len(isInUse) > 0 && !isInUse[g.ID] })
	for _, group := range groups[:min(len(groups), samples)] {
		reply, err := r.client.Groups.Probe(ctx, api.Probe{ID: group.ID})
		record := firstRecord(reply)
		members := elementsOf(record["Users"])
		if err != nil || record == nil || members != nil && len(members) == 0 {
			continue
		}
		answer := sandbox.GroupUsersOther
		if members != nil {
			answer = kindOfMember(members[0])
		}
		if r.dialect.observed(answer); answer == sandbox.GroupUsersOther {
			r.dialect.describe("group-users", r.site.shapeOf(reply))
		}
		return
	}
}

func kindOfMember(member json.RawMessage) sandbox.Answer {
	switch fields := fieldsOf(member); {
	case numberOf(fields["UserID"]) > 0:
		return sandbox.GroupUsersUserID
	case numberOf(fields["id"]) > 0:
		return sandbox.GroupUsersID
	case numberOf(member) > 0:
		return sandbox.GroupUsersBare
	}
	return sandbox.GroupUsersOther
}
