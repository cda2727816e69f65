package api

import (
	"context"
	"encoding/json"
	"net/http"

	"terraform-provider-unifiedassurance/internal/transport"
)

var (
	// A hundred roles of 500 rows are about 17 MiB.
	roleListing       = listing{route: "AAA/Roles", sortBy: "RoleID", pageSize: 100}
	permissionListing = listing{route: "AAA/Permissions", sortBy: "PermissionID", pageSize: 5000}
	groupListing      = listing{route: "AAA/UserGroups", sortBy: "UserGroupID", pageSize: 5000}
	userListing       = listing{route: "AAA/Users", sortBy: "UserID", pageSize: 5000}
	propertyListing   = listing{route: "AAA/UserGroupProperties", sortBy: "PropertyID", pageSize: 5000}
)

// Record is a wire record that can tell whether it arrived whole.
type Record interface {
	Key() ID
	// missing names what the record must have in any reply, and does not.
	missing() string
}

// Write is the body of a create or an update.
type Write interface{ isWrite() }

// Route has the verbs of one kind of record.
type Route[R Record] struct {
	client  *transport.Client
	listing listing
}

func newRoute[R Record](client *transport.Client, l listing) Route[R] {
	l.habits = &listHabits{}
	return Route[R]{client, l}
}

// List returns every record. Whether they have their arrays depends on the server.
func (r Route[R]) List(ctx context.Context) ([]R, error) { return listAll[R](ctx, r.client, r.listing) }

// longestPage bounds a page that is sized to a whole list.
const longestPage = 250

// ListAbout is List for a server that has about so many records. A few more than a page still take one request.
func (r Route[R]) ListAbout(ctx context.Context, total int) ([]R, error) {
	if total <= longestPage {
		r.listing.pageSize = max(r.listing.pageSize, total+smallPageSize)
	}
	return r.List(ctx)
}

// Sample is the first few records of a list.
type Sample[R Record] struct {
	Records []R
	Total   int
}

// IsCut reports whether the server gave fewer records than it was asked for and has.
func (s Sample[R]) IsCut() bool { return len(s.Records) < min(s.Total, smallPageSize) }

// Sample takes one request.
func (r Route[R]) Sample(ctx context.Context) (Sample[R], error) {
	first, err := listPage[R](ctx, r.client, r.listing, window{limit: smallPageSize})
	if err != nil {
		return Sample[R]{}, err
	}
	return Sample[R]{first.records, int(*first.total)}, nil
}

// Where asks for the records whose field has a value. A server may ignore that and list them all, or refuse it.
func (r Route[R]) Where(ctx context.Context, field Field, value string) ([]R, error) {
	filtered := r.listing
	filtered.filter = EqualFilter(field, value)
	return listAll[R](ctx, r.client, filtered)
}

// EqualFilter is the value of a list's filter parameter.
func EqualFilter(field Field, value string) string {
	filter, _ := json.Marshal([]map[string]string{{"property": string(field), "operator": "eq", "value": value}}) // strings always marshal
	return string(filter)
}

// Get reads one record, with its arrays.
func (r Route[R]) Get(ctx context.Context, id ID) (none R, err error) {
	get := request{method: http.MethodGet, route: r.listing.route, id: id}
	result, _, err := ask[R](ctx, r.client, get)
	if err != nil {
		return none, err
	}
	if len(result.records) == 0 {
		return none, get.failed(r.client, &transport.Error{Kind: transport.NoRecord}, NotFound)
	}
	record := result.records[0]
	switch role, isRole := Record(record).(Role); {
	case record.missing() != "":
		return none, get.malformed(r.client, "the record lacks "+record.missing())
	case record.Key() != id || len(result.records) > 1:
		return none, get.malformed(r.client, "it holds another record")
	case isRole && role.Rows == nil:
		return none, get.malformed(r.client, "the record lacks Permissions")
	}
	return record, nil
}

// Create sends a new record. The result is as much as the reply had: it may lack its arrays, and even its ID.
func (r Route[R]) Create(ctx context.Context, body Write) (R, error) {
	return r.write(ctx, request{method: http.MethodPost, route: r.listing.route}, body)
}

// Update rewrites a record. The result is as much as the reply had.
func (r Route[R]) Update(ctx context.Context, id ID, body Write) (R, error) {
	return r.write(ctx, request{method: http.MethodPut, route: r.listing.route, id: id}, body)
}

func (r Route[R]) write(ctx context.Context, write request, body Write) (none R, err error) {
	if write.body, err = json.Marshal(body); err != nil {
		return none, err
	}
	result, _, err := send[R](ctx, r.client, write)
	if err != nil || len(result.records) != 1 || result.records[0].missing() != "" {
		return none, err
	}
	return result.records[0], nil
}

// Delete asks for a record's deletion. Its success is no proof.
func (r Route[R]) Delete(ctx context.Context, id ID) error {
	_, _, err := send[R](ctx, r.client, request{method: http.MethodDelete, route: r.listing.route, id: id})
	return err
}
