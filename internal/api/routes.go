package api

import (
	"context"
	"encoding/json"
	"net/http"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/transport"
)

var (
	// Roles come in smaller pages, because a hundred roles of 500 rows are about 17 MiB.
	roleListing       = listing{route: "AAA/Roles", sortBy: "RoleID", pageSize: 100}
	permissionListing = listing{route: "AAA/Permissions", sortBy: "PermissionID", pageSize: 5000}
	groupListing      = listing{route: "AAA/UserGroups", sortBy: "UserGroupID", pageSize: 5000}
	userListing       = listing{route: "AAA/Users", sortBy: "UserID", pageSize: 5000}
	propertyListing   = listing{route: "AAA/UserGroupProperties", sortBy: "PropertyID", pageSize: 5000, isOptional: true}
)

// maxSinglePageSize is the longest list that ListWithSizeHint fetches in one request.
const maxSinglePageSize = 250

// Record is a record as the server sends it.
type Record interface {
	// GetID returns the record's ID.
	GetID() access.ID
	// missingField names a field that every reply must have and this record lacks, or returns "".
	missingField() string
}

// Body is the body of a create or an update.
type Body interface {
	isBody()
}

// Route has the requests for one kind of record.
type Route[R Record] struct {
	client  *Client
	listing listing
}

func newRoute[R Record](client *Client, l listing) Route[R] {
	l.dialect = &pagingDialect{}
	return Route[R]{client: client, listing: l}
}

// List returns every record. Depending on the server, listed records may lack their arrays.
func (r Route[R]) List(ctx context.Context) ([]R, error) {
	return listAll[R](ctx, r.client, r.listing)
}

// ListWithSizeHint is like List, for a caller that knows roughly how many records there are.
// If there are only a few more than fit on a page, it fetches them in one request.
func (r Route[R]) ListWithSizeHint(ctx context.Context, total int) ([]R, error) {
	if total <= maxSinglePageSize {
		r.listing.pageSize = max(r.listing.pageSize, total+smallPageSize)
	}
	return r.List(ctx)
}

// ListWhere asks for the records whose field has the given value.
// A server may ignore the filter and return every record, or refuse it.
func (r Route[R]) ListWhere(ctx context.Context, field Field, value string) ([]R, error) {
	filtered := r.listing
	filtered.filter = EqualFilter(field, value)
	return listAll[R](ctx, r.client, filtered)
}

// EqualFilter returns the value for a list's filter parameter.
func EqualFilter(field Field, value string) string {
	condition := map[string]string{"property": string(field), "operator": "eq", "value": value}
	filter, _ := json.Marshal([]map[string]string{condition}) // Marshalling strings cannot fail.
	return string(filter)
}

// FirstPage holds the first few records of a list, and the length of the whole list.
type FirstPage[R Record] struct {
	Records []R
	Total   int
}

// IsTruncated reports whether the server limits its replies to fewer records than were requested.
func (p FirstPage[R]) IsTruncated() bool {
	return len(p.Records) < min(p.Total, smallPageSize)
}

// FirstPage reads the first few records in one request.
func (r Route[R]) FirstPage(ctx context.Context) (FirstPage[R], error) {
	first, err := listPage[R](ctx, r.client, r.listing, window{limit: smallPageSize})
	if err != nil {
		return FirstPage[R]{}, err
	}
	return FirstPage[R]{Records: first.records, Total: int(*first.total)}, nil
}

// Get reads one record, including its arrays.
func (r Route[R]) Get(ctx context.Context, id access.ID) (R, error) {
	var none R
	get := request{method: http.MethodGet, route: r.listing.route, id: id}
	result, _, err := doWithRetry[R](ctx, r.client, get)
	if err != nil {
		return none, err
	}
	if len(result.records) == 0 {
		return none, r.client.newError(get, &transport.Error{Cause: transport.NoRecord}, NotFound)
	}

	record := result.records[0]
	role, isRole := Record(record).(Role)
	switch {
	case record.missingField() != "":
		return none, r.client.malformedError(get, "the record lacks "+record.missingField())
	case record.GetID() != id || len(result.records) > 1:
		return none, r.client.malformedError(get, "it holds another record")
	case isRole && role.Rows == nil:
		return none, r.client.malformedError(get, "the record lacks Permissions")
	}
	return record, nil
}

// Create sends a new record. It returns as much as the reply had, which may lack the arrays and even the ID.
func (r Route[R]) Create(ctx context.Context, body Body) (R, error) {
	return r.write(ctx, request{method: http.MethodPost, route: r.listing.route}, body)
}

// Update replaces a whole record. It returns as much as the reply had.
func (r Route[R]) Update(ctx context.Context, id access.ID, body Body) (R, error) {
	return r.write(ctx, request{method: http.MethodPut, route: r.listing.route, id: id}, body)
}

func (r Route[R]) write(ctx context.Context, write request, body Body) (R, error) {
	var none R
	encoded, err := json.Marshal(body)
	if err != nil {
		return none, err
	}
	write.body = encoded

	result, _, err := do[R](ctx, r.client, write)
	if err != nil {
		return none, err
	}
	if len(result.records) != 1 || result.records[0].missingField() != "" {
		// The write succeeded, but the reply has no usable record. Some servers never send one.
		return none, nil
	}
	return result.records[0], nil
}

// Delete asks the server to delete a record. Success does not prove that the record is gone.
func (r Route[R]) Delete(ctx context.Context, id access.ID) error {
	_, _, err := do[R](ctx, r.client, request{method: http.MethodDelete, route: r.listing.route, id: id})
	return err
}
