package check

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

// pageSize is the example of a preference in Oracle's reference.
const pageSize = `[{"PreferenceID":2,"PreferenceName":"PageSize","PreferenceValue":1000,"Override":0,"Required":false,"Description":""}]`

// put replaces the role's rows with one row. It adds the note to the description,
// so that a later read can tell the result from a stale record.
func (t *trial) put(ctx context.Context, note string, row api.Row) (api.Reply, error) {
	body := api.RoleBody{Name: t.role.Name, Description: " " + description + note + " ", Rows: api.Rows{row}}
	return t.client.Roles.Probe(ctx, api.Probe{Method: http.MethodPut, ID: t.role.ID, Body: body})
}

func (t *trial) roleAfter(ctx context.Context, note string) (api.Role, bool) {
	return readUntil(ctx, t, t.client.Roles, t.role.ID, func(role api.Role) bool { return strings.Contains(string(role.Description), note) })
}

// readUntil reads a record until it is current, and reports whether it got there.
func readUntil[R api.Record](ctx context.Context, t *trial, route api.Route[R], id access.ID, isCurrent func(R) bool) (R, bool) {
	for range t.client.Pacer.Poll(ctx) {
		record, err := route.Get(ctx, id)
		if err != nil || isCurrent(record) {
			return record, err == nil
		}
	}
	var none R
	return none, false
}

func (t *trial) row(ctx context.Context, key access.Key, grant access.Grant) api.Row {
	row, _ := t.session.Catalogue.NewRow(ctx, key) // The role was created with this key, so the catalogue has it.
	row.Granted = grant
	return row
}

func rowOf(role api.Role, key access.Key) api.Row {
	row, _ := role.FindRow(key)
	return row
}

// observePut leaves out the row that the role has, and sends a description with spaces around it.
func (t *trial) observePut(ctx context.Context) {
	const note = " (1)"
	reply, err := t.put(ctx, note, t.row(ctx, authTypes, readOnly))
	if err != nil {
		if transport.HasCause(err, transport.Unreadable) {
			t.dialect.unrecognized("write-reply", t.site.shapeOf(reply))
		}
		return
	}
	record := firstRecord(reply)
	switch {
	case record == nil:
		t.dialect.observed(dialects.WriteReplyNone)
	case record["RoleName"] != nil && record["Permissions"] == nil:
		t.dialect.observed(dialects.WriteReplyNoRows)
	case len(elementsOf(record["Permissions"])) > 0:
		t.dialect.observed(dialects.WriteReplyWhole)
	default:
		t.dialect.unrecognized("write-reply", t.site.shapeOf(reply))
	}

	role, isCurrent := t.roleAfter(ctx, note)
	if !isCurrent {
		return
	}
	t.dialect.observedIf(rowOf(role, preferences).Granted[access.Read], dialects.PutKeeps, dialects.PutRemoves)
	switch string(role.Description) {
	case " " + description + note + " ":
		t.dialect.observed(dialects.TextAsSent)
	case description + note:
		t.dialect.observed(dialects.TextTrimmed)
	default:
		t.dialect.unrecognized("text", "a description came back neither as sent nor trimmed")
	}
	rows := len(role.Rows)
	switch {
	case rows <= len(t.role.Grants) && rows < t.site.permissions:
		t.dialect.observed(dialects.RowsOwn)
	case rows > len(t.role.Grants) && rows >= t.site.permissions:
		t.dialect.observed(dialects.RowsCatalogue)
	default:
		delete(t.dialect.answers, "rows")
		t.dialect.unrecognized("rows", fmt.Sprintf("a role of 2 grants had %d rows, of %d permissions", rows, t.site.permissions))
	}
}

// observeUnavailable sends execute on a permission whose row says that it has none.
func (t *trial) observeUnavailable(ctx context.Context) {
	const note = " (2)"
	role, err := t.client.Roles.Get(ctx, t.role.ID)
	row := rowOf(role, authTypes)
	if err != nil || !row.HasAvailable || row.Available[access.Execute] {
		return
	}
	reply, err := t.put(ctx, note, t.row(ctx, authTypes, access.Grant{access.Read: true, access.Execute: true}))
	if t.isRefusal(reply, err, "unavailable") {
		t.dialect.observed(dialects.UnavailableRefused)
	}
	if err != nil {
		return
	}
	role, isCurrent := t.roleAfter(ctx, note)
	if isCurrent && rowOf(role, authTypes).Granted[access.Execute] {
		t.dialect.unrecognized("unavailable", "the flag was stored")
	} else if isCurrent {
		t.dialect.observed(dialects.UnavailableDropped)
	}
}

// isRefusal reports whether the API refused a write, and saves the reply for observeRefusal.
// If the failure did not come from the API, it records the reply's shape under the question.
func (t *trial) isRefusal(reply api.Reply, err error, question string) bool {
	if transport.HasCause(err, transport.Unreadable) {
		t.dialect.unrecognized(question, t.site.shapeOf(reply))
	}
	if transport.HasCause(err, transport.APIFailure) {
		t.refusals = append(t.refusals, reply)
	}
	return transport.HasCause(err, transport.APIFailure)
}

// observeDuplicates tries to create a role whose name differs from the trial's only in letter case.
// Only a list can tell whether that worked.
func (t *trial) observeDuplicates(ctx context.Context) {
	var reply api.Reply
	var lookupErr error
	id, err := t.create(access.RoleKind, t.duplicateName(), func() (id access.ID, err error) {
		reply, err = t.client.Roles.Probe(ctx, api.Probe{Method: http.MethodPost, Body: api.RoleBody{Name: t.duplicateName(), Description: description}})
		for range t.client.Pacer.Poll(ctx) {
			var duplicates []access.Role
			duplicates, lookupErr = t.session.Roles.List(ctx, access.Query{Name: func(name string) bool { return name == t.duplicateName() }}, false)
			if len(duplicates) > 0 {
				return duplicates[0].ID, err
			}
			if err != nil {
				break
			}
		}
		return 0, err
	})
	if id != 0 {
		t.dialect.observed(dialects.DuplicatesAccepted)
	} else if lookupErr == nil && t.isRefusal(reply, err, "duplicates") {
		t.dialect.observed(dialects.DuplicatesRefused)
	}
}

// observeRefusal looks at the status of the refusals so far.
// If there were none, it provokes one by sending a permission that does not exist.
func (t *trial) observeRefusal(ctx context.Context) {
	if len(t.refusals) == 0 {
		reply, err := t.put(ctx, " (3)", api.Row{PermissionID: throwaway.NoSuchID, Package: "check", Name: "NoSuchPermission"})
		if !t.isRefusal(reply, err, "refusal") {
			return
		}
	}
	first, last := t.refusals[0], t.refusals[len(t.refusals)-1]
	known := map[int]dialects.Answer{
		http.StatusBadRequest: dialects.Refusal400, http.StatusUnprocessableEntity: dialects.Refusal422,
		http.StatusOK: dialects.Refusal200, http.StatusInternalServerError: dialects.Refusal500,
	}
	switch {
	case first.Status/100 != last.Status/100:
		t.dialect.unrecognized("refusal", t.site.shapeOf(first)+", and another time "+t.site.shapeOf(last))
	case known[first.Status] != "":
		t.dialect.observed(known[first.Status])
	case first.Status/100 == 4:
		t.dialect.observed(dialects.Refusal422)
		t.dialect.remark("refusal: 422 stands in for %s", t.site.shapeOf(first))
	default:
		t.dialect.unrecognized("refusal", t.site.shapeOf(first))
	}
}

func hasPreferences(group api.Group) bool {
	return len(elementsOf(group.OtherFields[api.GroupPreferences])) > 0
}

func (t *trial) setPreference(ctx context.Context) {
	body := api.NewGroupBody(t.group.Name, t.group.RoleID)
	body.OtherFields[api.GroupPreferences] = json.RawMessage(pageSize)
	_, err := t.client.Groups.Update(ctx, t.group.ID, body)
	if err == nil {
		readUntil(ctx, t, t.client.Groups, t.group.ID, hasPreferences)
	}
}

// observeGroupPut gives the group its first name back, and sends none of its arrays.
func (t *trial) observeGroupPut(ctx context.Context) {
	if t.group.Name == "" {
		return
	}
	group, err := t.client.Groups.Get(ctx, t.group.ID)
	if err != nil || !hasPreferences(group) {
		return
	}
	if _, err := t.client.Groups.Update(ctx, t.group.ID, api.GroupBody{Name: t.group.Name, RoleID: t.group.RoleID}); err != nil {
		return
	}
	group, isCurrent := readUntil(ctx, t, t.client.Groups, t.group.ID, func(g api.Group) bool { return g.GetName() == t.group.Name })
	if isCurrent {
		t.created.Add(throwaway.Record{Kind: access.GroupKind, ID: t.group.ID, Name: t.group.Name})
		t.dialect.observedIf(hasPreferences(group), dialects.GroupPutKeeps, dialects.GroupPutEmpties)
	}
}
