// Package collection implements what roles and user groups have in common: listing them, finding
// them by name, and creating, updating and deleting them safely.
//
// The API has no conditional writes and no partial updates, its replies can get lost, and its reads
// may lag behind its writes. This package deals with all of that, so that packages roles and groups
// only have to say what a change means for their kind of record. Start reading at Collection.Update.
//
// A "run" is one plan or one apply. The package imports only access, api and concurrent.
package collection

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// Record is a record that has a name. Its "details" are the array that a plan needs and that a
// list may leave out: a role's permission rows, or a group's properties.
type Record[R any] interface {
	api.Record
	// GetName returns the record's name.
	GetName() string
	// HasDetails reports whether the details have at least one entry.
	HasDetails() bool
	// WithoutDetails returns the record as if the server had left the details out.
	WithoutDetails() R
	// IsComplete reports whether a listed record can be used without reading it by ID.
	IsComplete() bool
	// SameManagedFields reports whether two records agree in the fields that their resource manages,
	// as far as both of them show those.
	SameManagedFields(R) bool
}

// Collection gives one run access to the records of one kind. It is safe for concurrent use.
type Collection[R Record[R]] struct {
	kind      access.Kind
	nameField api.Field
	client    *api.Client
	route     api.Route[R]

	list      *concurrent.CachedRead[index[R]]
	firstPage *concurrent.CachedRead[api.FirstPage[R]]
	writes    ownWrites[R]

	refreshes       refreshCounter
	names           nameClaims
	notFoundReplies notFoundReplies
	// createsInFlight is held for reading from the moment a create is sent until its ID is recorded.
	createsInFlight sync.RWMutex
	// keepsOmittedEntries means that the server has been seen to keep an entry that an update left out.
	keepsOmittedEntries atomic.Bool
}

// NewRoles returns the collection of roles. It makes no request.
func NewRoles(client *api.Client) *Collection[api.Role] {
	return newCollection(access.RoleKind, api.FieldRoleName, client, client.Roles)
}

// NewGroups returns the collection of user groups. It makes no request.
func NewGroups(client *api.Client) *Collection[api.Group] {
	return newCollection(access.GroupKind, api.FieldGroupName, client, client.Groups)
}

func newCollection[R Record[R]](kind access.Kind, nameField api.Field, client *api.Client, route api.Route[R]) *Collection[R] {
	c := &Collection[R]{kind: kind, nameField: nameField, client: client, route: route}
	c.firstPage = concurrent.NewCachedRead(route.FirstPage)
	c.list = concurrent.NewCachedRead(c.loadList)
	return c
}

// Read reads one record from the server, including its arrays.
//
// It returns access.ErrGone only if a complete list lacks the record, because a server that has
// broken down can answer exactly like one that does not know the ID.
func (c *Collection[R]) Read(ctx context.Context, id access.ID) (R, error) {
	var record R
	var err error
	for range c.client.Pacer.Poll(ctx) {
		record, err = c.route.Get(ctx, id)
		// A record that this run has written may be missing from a read that lags.
		if api.ClassOf(err) != api.NotFound || !c.writes.history(id).exists() {
			break
		}
	}
	if api.ClassOf(err) != api.NotFound {
		return record, err
	}

	isListed, listErr := c.isListed(ctx, access.Ref{ID: id})
	if listErr != nil {
		return record, listErr
	}
	if !isListed {
		return record, access.ErrGone
	}

	// The record exists, so the server broke down. Retry as after any other breakdown.
	for retries := 0; retries < c.client.MaxRetries() && c.client.Pacer.WaitBeforeReread(ctx, retries); retries++ {
		record, err = c.route.Get(ctx, id)
		if api.ClassOf(err) != api.NotFound {
			break
		}
	}
	return record, err
}

// Get returns the record as this run last wrote it or, if the run has not written it, reads it.
// Unlike Read, it reports a missing record as a problem for the user.
func (c *Collection[R]) Get(ctx context.Context, id access.ID) (R, error) {
	written := c.writes.history(id)
	if written.verified != nil {
		return *written.verified, nil
	}
	record, err := c.Read(ctx, id)
	if errors.Is(err, access.ErrGone) || written.isVacant {
		return record, c.kind.NotFound(id)
	}
	return record, err
}

// Require returns an error unless the record exists. All callers share one list.
func (c *Collection[R]) Require(ctx context.Context, id access.ID) error {
	written := c.writes.history(id)
	if written.exists() {
		return nil
	}
	list, err := c.list.Get(ctx)
	if err == nil && !list.has(id) {
		// Someone may have created the record after the list was read.
		_, err = c.Read(ctx, id)
	}
	if errors.Is(err, access.ErrGone) || written.isVacant {
		return c.kind.NotFound(id)
	}
	return err
}

// Complete returns the listed records with their details. It reads each record that lacks them,
// and leaves out a record that has been deleted in the meantime.
func (c *Collection[R]) Complete(ctx context.Context, listed []R) ([]R, error) {
	return c.readUnless(ctx, listed, R.IsComplete)
}

// readEach is like Complete, but reads every record.
func (c *Collection[R]) readEach(ctx context.Context, listed []R) ([]R, error) {
	return c.readUnless(ctx, listed, func(R) bool { return false })
}

func (c *Collection[R]) readUnless(ctx context.Context, listed []R, skip func(R) bool) ([]R, error) {
	records := slices.Clone(listed)
	reads, ctx := errgroup.WithContext(ctx)
	reads.SetLimit(c.client.MaxConcurrent())
	for i, record := range listed {
		if skip(record) {
			continue
		}
		reads.Go(func() error {
			var err error
			records[i], err = c.Read(ctx, record.GetID())
			if errors.Is(err, access.ErrGone) {
				return nil
			}
			return err
		})
	}
	if err := reads.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(records, func(record R) bool { return record.GetID() == 0 }), nil
}

func refOf[R Record[R]](record R) access.Ref {
	return access.Ref{ID: record.GetID(), Name: record.GetName()}
}
