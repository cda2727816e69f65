// Package catalogue knows which permissions the server has, which operations each one offers, and
// whether the server pads every role with a row for every permission.
//
// It imports only access, api, collection and concurrent.
package catalogue

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// Catalogue is one run's view of the server's permissions. It is safe for concurrent use.
type Catalogue struct {
	client *api.Client
	roles  *collection.Collection[api.Role]

	permissions *concurrent.CachedRead[map[access.Key]api.Permission]
	padding     *concurrent.CachedRead[Padding]
	// quickSurvey takes at most two reads. fullSurvey may have to read every role.
	quickSurvey, fullSurvey *concurrent.CachedRead[survey]
}

// New returns a catalogue. It makes no request.
func New(client *api.Client, roles *collection.Collection[api.Role]) *Catalogue {
	c := &Catalogue{client: client, roles: roles}
	c.permissions = concurrent.NewCachedRead(c.loadPermissions)
	c.padding = concurrent.NewCachedRead(c.detectPadding)
	c.quickSurvey = concurrent.NewCachedRead(c.loadQuickSurvey)
	c.fullSurvey = concurrent.NewCachedRead(c.loadFullSurvey)
	return c
}

func (c *Catalogue) loadPermissions(ctx context.Context) (map[access.Key]api.Permission, error) {
	permissions, err := c.client.Permissions.List(ctx)
	failure, isRequestError := errors.AsType[*api.Error](err)
	if isRequestError && api.IsAPIFailure(err) {
		// A server may deny access with a plain "success": false instead of a 403.
		failure.Advice = "The account needs read on AAA/Permissions. If it has that, look in the server's logs for the cause."
	}
	if err != nil {
		return nil, err
	}

	byKey := make(map[access.Key]api.Permission, len(permissions))
	for _, permission := range permissions {
		byKey[access.Key(permission.Package+"/"+permission.Name)] = permission
	}
	return byKey, nil
}

// NewRow returns a row without flags for a permission. It fails if the server has no such permission.
func (c *Catalogue) NewRow(ctx context.Context, key access.Key) (api.Row, error) {
	known, err := c.permissions.Get(ctx)
	if err != nil {
		return api.Row{}, err
	}
	permission, exists := known[key]
	if !exists {
		suggestion := access.SuggestKey(key, slices.Collect(maps.Keys(known)))
		return api.Row{}, access.Problemf("Unknown permission", "The server has no permission %q.%s\n%s %s",
			key, suggestion, access.CatalogueHint, access.RetiredHint).OnKey(key)
	}
	return api.Row{PermissionID: permission.ID, Package: permission.Package, Name: permission.Name}, nil
}

// Require returns an error if the server has no such permission.
func (c *Catalogue) Require(ctx context.Context, key access.Key) error {
	_, err := c.NewRow(ctx, key)
	return err
}

// Permission is something that a role can be granted.
type Permission struct {
	ID          access.ID
	Description string
	// Available has the operations that the permission offers. It is nil if no role record shows them.
	Available *access.Grant
}

// Permissions lists the permissions of one package, or all of them if pkg is nil.
func (c *Catalogue) Permissions(ctx context.Context, pkg *string) (map[access.Key]Permission, error) {
	known, err := c.permissions.Get(ctx)
	if err != nil {
		return nil, err
	}

	var keys []access.Key
	var packages []string
	for key := range known {
		packages = append(packages, key.Package())
		if pkg == nil || key.Package() == *pkg {
			keys = append(keys, key)
		}
	}
	if len(keys) == 0 && pkg != nil {
		return nil, access.Problemf("Unknown package", "The server has no package %q.%s Leave package out to list every permission.",
			*pkg, access.Suggest(*pkg, packages))
	}

	// An account that may not read roles still gets the catalogue, without the available operations.
	offers, err := c.freshSurvey(ctx, keys)
	if err != nil && !api.IsForbidden(err) {
		return nil, err
	}

	permissions := make(map[access.Key]Permission, len(keys))
	for _, key := range keys {
		permission := Permission{ID: known[key].ID, Description: string(known[key].Description)}
		available, isShown := offers.available[key]
		if isShown {
			permission.Available = &available
		}
		permissions[key] = permission
	}
	return permissions, nil
}

// OfferedOperations returns every permission, with the operations that it is known to offer.
func (c *Catalogue) OfferedOperations(ctx context.Context) (access.Grants, error) {
	known, err := c.permissions.Get(ctx)
	if err != nil {
		return nil, err
	}
	found, err := c.quickSurvey.Get(ctx)
	if err != nil {
		return nil, err
	}
	offers := make(access.Grants, len(known))
	for key := range known {
		offers[key] = found.available[key].Union(found.granted[key])
	}
	return offers, nil
}

// HasOperations reports whether a permission is known to offer any operation.
// If it does, a row of it without flags grants nothing.
func (c *Catalogue) HasOperations(ctx context.Context, key access.Key) (bool, error) {
	offers, err := c.quickSurvey.Get(ctx)
	return !offers.available[key].IsBlank(), err
}
