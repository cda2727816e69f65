package access

import (
	"context"
	"errors"
	"net/http"
	"regexp"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

var speaksOfDuplicate = regexp.MustCompile(`(?i)duplicate|already|unique`)

// CreateRole makes a role and verifies it. If the result has an ID the role
// exists, even beside an error.
func (s *Server) CreateRole(ctx context.Context, want Role) (Role, error) {
	if err := want.Validate(); err != nil {
		return Role{}, err
	}
	rows, err := s.checkedRows(ctx, nil, want.Grants)
	if err != nil {
		return Role{}, err
	}
	release, err := s.claimName(ctx, want.Name, 0)
	if err != nil {
		return Role{}, err
	}
	defer release()
	before, err := s.roles.get(ctx)
	if err != nil {
		return Role{}, err
	}

	c := creation{Server: s, want: want, before: before}
	record, err := c.send(ctx, writeOf(want, rows))
	if err != nil {
		return Role{}, err
	}
	want.ID = record.ID
	held, err := s.settle(ctx, want, rows, record)
	if held.ID == 0 {
		held = Role{ID: want.ID, Name: want.Name, Description: want.Description}
	}
	if err == nil && c.resent {
		err = c.checkNoTwin(ctx, held.ID)
	}
	return held, err
}

// creation is one create, which unlike any other request cannot simply be repeated.
type creation struct {
	*Server
	want   Role
	before roleList
	resent bool
}

// send returns a record that has at least the new role's ID.
func (c *creation) send(ctx context.Context, write api.RoleWrite) (api.Role, error) {
	for retry := 0; ; retry++ {
		record, err := c.client.CreateRole(ctx, write)
		if err == nil && record.ID != 0 {
			return record, nil
		}
		if err == nil {
			return c.identify(ctx)
		}
		failure, isRequest := errors.AsType[*api.Error](err)
		if !isRequest || isRejection(failure) {
			return api.Role{}, err
		}
		again := retry < c.client.MaxRetries() && (failure.Transient() || failure.Kind == api.Unreadable && failure.Status/100 == 2)
		if again {
			// Before the lookup, so that a server that is still at work can finish.
			c.client.Pause(ctx, retry, failure)
		}
		if !failure.Unsent {
			if record, lookupErr := c.investigate(ctx, failure); lookupErr != nil || record.ID != 0 {
				return record, lookupErr
			}
			c.resent = true
		}
		if !again {
			return api.Role{}, err
		}
	}
}

// isRejection reports whether the server has said that it wrote nothing. Under a
// 5xx it may instead have broken down after writing, unless it names a reason.
func isRejection(failure *api.Error) bool {
	if failure.Kind != api.Refused {
		return api.IsKind(failure, api.Unauthorized, api.Forbidden, api.Redirected, api.CertificateRejected)
	}
	return failure.Status < http.StatusInternalServerError || speaksOfDuplicate.MatchString(failure.Error()) ||
		slices.ContainsFunc(failure.Details, func(d api.Detail) bool { return d.Field != "" })
}
