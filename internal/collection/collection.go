// Package collection has what every named record needs: to be listed, found,
// given a name that is free, created only once, rewritten, and proved gone.
package collection

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/once"
)

// Record is a wire record that has a name.
type Record[R any] interface {
	api.Record
	Label() string
	// HasContents is false if a list may have left the record's arrays out.
	HasContents() bool
	// Agrees reports whether two reads show the same, in all that a plan can name.
	Agrees(R) bool
}

// Collection is one run's view of the records of one kind. It is safe for concurrent use.
type Collection[R Record[R]] struct {
	kind      access.Kind
	nameField api.Field
	client    *api.Client
	route     api.Route[R]

	listed *once.Read[index[R]]
	own    ledger[R]
	refreshes[R]

	nameLocks once.Locks[string]
	// claimed has the folded names that this run has sent, which its list may predate.
	claimed once.Map[string, bool]

	absenceLocks once.Locks[string]
	// absences has the replies that a list has shown to mean "no such record".
	absences once.Map[string, bool]
}

// Roles makes no request.
func Roles(client *api.Client) *Collection[api.Role] {
	return newCollection(access.RoleKind, api.FieldRoleName, client, client.Roles)
}

// Groups makes no request.
func Groups(client *api.Client) *Collection[api.Group] {
	return newCollection(access.GroupKind, api.FieldGroupName, client, client.Groups)
}

func newCollection[R Record[R]](kind access.Kind, nameField api.Field, client *api.Client, route api.Route[R]) *Collection[R] {
	c := &Collection[R]{kind: kind, nameField: nameField, client: client, route: route}
	c.sample = once.NewRead(route.Sample)
	c.listed = once.NewRead(func(ctx context.Context) (index[R], error) {
		records, err := route.ListAbout(ctx, c.sample.Loaded().Total)
		return newIndex(records), err
	})
	return c
}

// IDOf is a record's ID.
func IDOf[R Record[R]](record R) access.ID { return access.ID(record.Key()) }

// Read returns a whole record, or access.ErrGone, which only a complete list can prove.
// A record that this run wrote may be briefly not found, and is read again.
func (c *Collection[R]) Read(ctx context.Context, id access.ID) (R, error) {
	record, err := c.route.Get(ctx, api.ID(id))
	for reread := 0; api.MeaningOf(err) == api.NotFound && c.own.exists(id) && c.client.AwaitLag(ctx, reread); reread++ {
		record, err = c.route.Get(ctx, api.ID(id))
	}
	if api.MeaningOf(err) != api.NotFound {
		return record, err
	}
	if gone, listErr := c.isUnlisted(ctx, id); listErr != nil {
		return record, listErr
	} else if gone {
		return record, access.ErrGone
	}
	// It is listed, so the failure was a breakdown.
	for retry := 0; api.MeaningOf(err) == api.NotFound && retry < c.client.MaxRetries() && c.client.AwaitLag(ctx, retry); retry++ {
		record, err = c.route.Get(ctx, api.ID(id))
	}
	return record, err
}

func (c *Collection[R]) isUnlisted(ctx context.Context, id access.ID) (bool, error) {
	list, err := c.listed.Fresh(ctx)
	return err == nil && !list.has(id), err
}

// Require fails unless the record exists. Callers share one list.
func (c *Collection[R]) Require(ctx context.Context, id access.ID) error {
	if c.own.exists(id) {
		return nil
	}
	list, err := c.listed.Get(ctx)
	if err == nil && !list.has(id) {
		_, err = c.Read(ctx, id)
	}
	if errors.Is(err, access.ErrGone) || c.own.isGone(id) {
		return c.kind.NotFound(id)
	}
	return err
}

// CompleteAll gives listed records their arrays.
func (c *Collection[R]) CompleteAll(ctx context.Context, listed []R, isWhole func(R) bool) ([]R, error) {
	list, err := c.listed.Get(ctx)
	if err != nil {
		return nil, err
	}
	return c.Complete(ctx, listed, func(record R) bool { return list.hasContents && isWhole(record) })
}

// Complete reads each listed record that isWhole refuses. One that has been deleted meanwhile is left out.
func (c *Collection[R]) Complete(ctx context.Context, listed []R, isWhole func(R) bool) ([]R, error) {
	records := slices.Clone(listed)
	reads, ctx := errgroup.WithContext(ctx)
	reads.SetLimit(c.client.MaxConcurrent())
	for i, record := range records {
		if isWhole(record) {
			continue
		}
		reads.Go(func() (err error) {
			if records[i], err = c.Read(ctx, IDOf(record)); errors.Is(err, access.ErrGone) {
				return nil
			}
			return err
		})
	}
	if err := reads.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(records, func(r R) bool { return r.Key() == 0 }), nil
}
