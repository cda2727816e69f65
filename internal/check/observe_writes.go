package check

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/throwaway"
	"terraform-provider-unifiedassurance/internal/transport"
)

// The reference's own example of a preference.
const pageSize = `[{"PreferenceID":2,"PreferenceName":"PageSize","PreferenceValue":1000,"Override":0,"Required":false,"Description":""}]`

// put rewrites the role with one row. The note in its description tells the result from a read that lags.
func (t *trial) put(ctx context.Context, note string, row api.Row) (api.Reply, error) {
	body := api.RoleWrite{Name: t.role.Name, Description: " " + description + note + " ", Rows: api.Rows{row}}
	return t.client.Roles.Probe(ctx, api.Probe{Method: http.MethodPut, ID: api.ID(t.role.ID), Body: body})
}

func (t *trial) roleAfter(ctx context.Context, note string) (api.Role, bool) {
	return readUntil(ctx, t, t.client.Roles, t.role.ID, func(role api.Role) bool { return strings.Contains(string(role.Description), note) })
}

func readUntil[R api.Record](ctx context.Context, t *trial, route api.Route[R], id access.ID, isCurrent func(R) bool) (R, bool) {
	for reread := 0; ; reread++ {
		record, err := route.Get(ctx, api.ID(id))
		if err != nil || isCurrent(record) || !t.client.AwaitLag(ctx, reread) {
			return record, err == nil && isCurrent(record)
		}
	}
}

func (t *trial) row(ctx context.Context, key access.Key, grant access.Grant) api.Row {
	row, _ := t.session.Catalogue.Row(ctx, key) // the role was created with it
	row.Granted = api.Flags(grant)
	return row
}

func rowOf(role api.Role, key access.Key) api.Row {
	for _, row := range role.Rows {
		if catalogue.KeyOf(row) == key {
			return row
		}
	}
	return api.Row{}
}

// observePut leaves out the row that the role has, and sends a description with spaces around it.
func (t *trial) observePut(ctx context.Context) {
	const note = " (1)"
	reply, err := t.put(ctx, note, t.row(ctx, authTypes, readOnly))
	if err != nil {
		if transport.IsKind(err, transport.Unreadable) {
			t.dialect.describe("write-reply", t.site.shapeOf(reply))
		}
		return
	}
	switch record := firstRecord(reply); {
	case record == nil:
		t.dialect.observed(sandbox.WriteReplyNone)
	case record["RoleName"] != nil && record["Permissions"] == nil:
		t.dialect.observed(sandbox.WriteReplyNoRows)
	case len(elementsOf(record["Permissions"])) > 0:
		t.dialect.observed(sandbox.WriteReplyWhole)
	default:
		t.dialect.describe("write-reply", t.site.shapeOf(reply))
	}

	role, isCurrent := t.roleAfter(ctx, note)
	if !isCurrent {
		return
	}
	t.dialect.either(rowOf(role, preferences).Granted[access.Read], sandbox.PutKeeps, sandbox.PutRemoves)
	switch string(role.Description) {
	case " " + description + note + " ":
		t.dialect.observed(sandbox.TextAsSent)
	case description + note:
		t.dialect.observed(sandbox.TextTrimmed)
	default:
		t.dialect.describe("text", "a description came back neither as sent nor trimmed")
	}
	switch rows := len(role.Rows); {
	case rows <= len(t.role.Grants) && rows < t.site.permissions:
		t.dialect.observed(sandbox.RowsOwn)
	case rows > len(t.role.Grants) && rows >= t.site.permissions:
		t.dialect.observed(sandbox.RowsCatalogue)
	default:
		delete(t.dialect.answers, "rows")
		t.dialect.describe("rows", fmt.Sprintf("a role of 2 grants had %d rows, of %d permissions", rows, t.site.permissions))
	}
}

// observeUnavailable sends execute on a permission whose row says that it has none.
func (t *trial) observeUnavailable(ctx context.Context) {
	const note = " (2)"
	role, err := t.client.Roles.Get(ctx, api.ID(t.role.ID))
	if row := rowOf(role, authTypes); err != nil || !row.HasAvailable || row.Available[access.Execute] {
		return
	}
	reply, err := t.put(ctx, note, t.row(ctx, authTypes, access.Grant{access.Read: true, access.Execute: true}))
	if t.isRefusal(reply, err, "unavailable") {
		t.dialect.observed(sandbox.UnavailableRefused)
	}
	if err != nil {
		return
	}
	if role, isCurrent := t.roleAfter(ctx, note); isCurrent && rowOf(role, authTypes).Granted[access.Execute] {
		t.dialect.describe("unavailable", "the flag was stored")
	} else if isCurrent {
		t.dialect.observed(sandbox.UnavailableDropped)
	}
}

// isRefusal keeps a refusal for observeRefusal, and describes a failure that is not the API's.
func (t *trial) isRefusal(reply api.Reply, err error, question string) bool {
	if transport.IsKind(err, transport.Unreadable) {
		t.dialect.describe(question, t.site.shapeOf(reply))
	}
	if transport.IsKind(err, transport.Refused) {
		t.refusals = append(t.refusals, reply)
	}
	return transport.IsKind(err, transport.Refused)
}

// observeDuplicates creates the role's name in another letter case. Only a list tells whether that made a role.
func (t *trial) observeDuplicates(ctx context.Context) {
	var reply api.Reply
	var lookupErr error
	id, err := t.create(access.RoleKind, t.twinName(), func() (id access.ID, err error) {
		reply, err = t.client.Roles.Probe(ctx, api.Probe{Method: http.MethodPost, Body: api.RoleWrite{Name: t.twinName(), Description: description}})
		for reread := 0; ; reread++ {
			var twins []access.Role
			twins, lookupErr = t.session.Roles.List(ctx, access.Query{Name: func(name string) bool { return name == t.twinName() }}, false)
			if len(twins) > 0 {
				return twins[0].ID, err
			}
			if err != nil || !t.client.AwaitLag(ctx, reread) {
				return 0, err
			}
		}
	})
	if id != 0 {
		t.dialect.observed(sandbox.DuplicatesAccepted)
	} else if lookupErr == nil && t.isRefusal(reply, err, "duplicates") {
		t.dialect.observed(sandbox.DuplicatesRefused)
	}
}

// observeRefusal judges the refusals so far. If there were none, it sends a permission that does not exist.
func (t *trial) observeRefusal(ctx context.Context) {
	if len(t.refusals) == 0 {
		reply, err := t.put(ctx, " (3)", api.Row{PermissionID: throwaway.NoSuchID, Package: "check", Name: "NoSuchPermission"})
		if !t.isRefusal(reply, err, "refusal") {
			return
		}
	}
	first, last := t.refusals[0], t.refusals[len(t.refusals)-1]
	known := map[int]sandbox.Answer{
		http.StatusBadRequest: sandbox.Refusal400, http.StatusUnprocessableEntity: sandbox.Refusal422,
		http.StatusOK: sandbox.Refusal200, http.StatusInternalServerError: sandbox.Refusal500,
	}
	switch {
	case first.Status/100 != last.Status/100:
		t.dialect.describe("refusal", t.site.shapeOf(first)+", and another time "+t.site.shapeOf(last))
	case known[first.Status] != "":
		t.dialect.observed(known[first.Status])
	case first.Status/100 == 4:
		t.dialect.observed(sandbox.Refusal422)
		t.dialect.remark("refusal: 422 stands in for %s", t.site.shapeOf(first))
	default:
		t.dialect.describe("refusal", t.site.shapeOf(first))
	}
}

func hasPreferences(group api.Group) bool {
	return len(elementsOf(group.Rest[api.GroupPreferences])) > 0
}

func (t *trial) setPreference(ctx context.Context) {
	body := api.NewGroup(t.group.Name, api.ID(t.group.RoleID))
	body.Rest[api.GroupPreferences] = json.RawMessage(pageSize)
	if _, err := t.client.Groups.Update(ctx, api.ID(t.group.ID), body); err == nil {
		readUntil(ctx, t, t.client.Groups, t.group.ID, hasPreferences)
	}
}

// observeGroupPut gives the group its first name back, and sends none of its arrays.
func (t *trial) observeGroupPut(ctx context.Context) {
	if t.group.Name == "" {
		return
	}
	if group, err := t.client.Groups.Get(ctx, api.ID(t.group.ID)); err != nil || !hasPreferences(group) {
		return
	}
	if _, err := t.client.Groups.Update(ctx, api.ID(t.group.ID), api.GroupWrite{Name: t.group.Name, RoleID: api.ID(t.group.RoleID)}); err != nil {
		return
	}
	if group, isCurrent := readUntil(ctx, t, t.client.Groups, t.group.ID, func(g api.Group) bool { return g.Label() == t.group.Name }); isCurrent {
		t.made.Note(throwaway.Record{Kind: access.GroupKind, ID: t.group.ID, Name: t.group.Name})
		t.dialect.either(hasPreferences(group), sandbox.GroupPutKeeps, sandbox.GroupPutEmpties)
	}
}
