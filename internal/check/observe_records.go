package check

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

// samples is how many records the check reads while it looks for one that answers a question.
const samples = 20

// observe answers the questions that reads can answer. If a request fails, its question stays unknown.
func (r *run) observe(ctx context.Context) {
	padding, err := r.session.Catalogue.Padding(ctx)
	if err == nil && padding != catalogue.PaddingUnknown {
		r.dialect.observedIf(padding == catalogue.Padded, dialects.RowsCatalogue, dialects.RowsOwn)
	}
	r.observeRecords(ctx)
	r.observeUnknownID(ctx)
	r.observeLists(ctx)
	r.observeFilter(ctx)
	r.observeStart(ctx)
	r.observeSort(ctx)
	r.observeMembers(ctx)
	r.observeListedProperties(ctx)
}

// probeTwice sends a probe twice and reports whether both replies agree,
// so that a passing fault is not mistaken for the way in which the server refuses.
func (r *run) probeTwice(ctx context.Context, probe api.Probe) (reply api.Reply, isConsistent bool, err error) {
	first, firstErr := r.client.Roles.Probe(ctx, probe)
	reply, err = r.client.Roles.Probe(ctx, probe)
	isConsistent = reply.IsConclusive() && first.Status == reply.Status && (firstErr == nil) == (err == nil) && first.IsEnvelope() == reply.IsEnvelope()
	return reply, isConsistent, err
}

// observeRecords compares a listed role with the same role as a read gives it.
func (r *run) observeRecords(ctx context.Context) {
	list, err := r.client.Roles.Probe(ctx, api.Probe{Query: window(0, samples)})
	if err != nil {
		return
	}
	for _, entry := range recordsOf(list) {
		listed := fieldsOf(entry)
		reply, err := r.client.Roles.Probe(ctx, api.Probe{ID: access.ID(numberOf(listed["RoleID"]))})
		rows := elementsOf(firstRecord(reply)["Permissions"])
		if err != nil || len(rows) == 0 {
			continue
		}

		row := fieldsOf(rows[0])
		types := slices.Compact([]string{typeOf(firstRecord(reply)["RoleID"]), typeOf(row["PermissionID"]), typeOf(row["ReadFlag"])})
		if len(types) == 1 && (types[0] == "number" || types[0] == "string") {
			r.dialect.observedIf(types[0] == "string", dialects.NumbersStrings, dialects.NumbersJSON)
		} else {
			r.dialect.unrecognized("numbers", r.site.shapeOf(reply))
		}

		listedRows := elementsOf(listed["Permissions"])
		switch {
		case listed["Permissions"] == nil:
			r.dialect.observed(dialects.ListRowsAbsent)
		case listedRows != nil && len(listedRows) == 0:
			r.dialect.observed(dialects.ListRowsEmpty)
		case len(listedRows) == len(rows):
			r.dialect.observed(dialects.ListRowsComplete)
		default:
			r.dialect.unrecognized("list-rows", fmt.Sprintf("%d of %d rows in %s", len(listedRows), len(rows), r.site.shapeOf(list)))
		}
		return
	}
}

func (r *run) observeUnknownID(ctx context.Context) {
	reply, isConsistent, err := r.probeTwice(ctx, api.Probe{ID: throwaway.NoSuchID})
	if !isConsistent || reply.RecordCount > 0 {
		return
	}
	switch {
	case reply.Status == http.StatusNotFound:
		r.dialect.observed(dialects.UnknownID404)
	case err == nil && reply.Status == http.StatusOK:
		r.dialect.observed(dialects.UnknownIDEmpty)
	case transport.HasCause(err, transport.APIFailure) && reply.Status == http.StatusOK:
		r.dialect.observed(dialects.UnknownID200)
	case transport.HasCause(err, transport.APIFailure) && reply.Status == http.StatusInternalServerError:
		r.dialect.observed(dialects.UnknownID500)
	default:
		r.dialect.unrecognized("unknown-id", r.site.shapeOf(reply))
	}
}

// observeListedProperties looks for a group whose properties the list leaves out.
// The question stays unknown if no group has properties, or if lists show no arrays at all.
func (r *run) observeListedProperties(ctx context.Context) {
	isRestricted := func(group api.Group) bool { return len(group.PropertyValues()) > 0 }
	if slices.ContainsFunc(r.site.groups, isRestricted) {
		r.dialect.observed(dialects.ListPropertiesShown)
		return
	}
	if r.dialect.answers["list-rows"] != dialects.ListRowsComplete {
		return
	}
	for _, listed := range r.site.groups[:min(len(r.site.groups), samples)] {
		group, err := r.client.Groups.Get(ctx, listed.ID)
		if err == nil && isRestricted(group) {
			r.dialect.observed(dialects.ListPropertiesEmpty)
			return
		}
	}
}

// observeMembers finds the shape of a group's members. It needs a group that has some.
func (r *run) observeMembers(ctx context.Context) {
	isInUse := map[access.ID]bool{}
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
		answer := dialects.GroupUsersOther
		if members != nil {
			answer = kindOfMember(members[0])
		}
		r.dialect.observed(answer)
		if answer == dialects.GroupUsersOther {
			r.dialect.unrecognized("group-users", r.site.shapeOf(reply))
		}
		return
	}
}

func kindOfMember(member json.RawMessage) dialects.Answer {
	fields := fieldsOf(member)
	switch {
	case numberOf(fields["UserID"]) > 0:
		return dialects.GroupUsersUserID
	case numberOf(fields["id"]) > 0:
		return dialects.GroupUsersID
	case numberOf(member) > 0:
		return dialects.GroupUsersBare
	}
	return dialects.GroupUsersOther
}
