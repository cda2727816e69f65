// Package catalogue knows which permissions exist, what each offers, and whether
// role records are padded with all of them.
package catalogue

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Catalogue is one run's view. It is safe for concurrent use.
type Catalogue struct {
	client *api.Client
	roles  *collection.Collection[api.Role]

	permissions             *once.Read[map[access.Key]api.Permission]
	quickSurvey, fullSurvey *once.Read[survey]
	padding                 *once.Read[Padding]
}

// New makes no request.
func New(client *api.Client, roles *collection.Collection[api.Role]) *Catalogue {
	c := &Catalogue{client: client, roles: roles}
	c.permissions, c.padding = once.NewRead(c.load), once.NewRead(c.detectPadding)
	c.quickSurvey, c.fullSurvey = once.NewRead(c.loadQuickSurvey), once.NewRead(c.loadFullSurvey)
	return c
}

func (c *Catalogue) load(ctx context.Context) (map[access.Key]api.Permission, error) {
	permissions, err := c.client.Permissions.List(ctx)
	// A server may deny access with a plain success: false, in place of a 403.
	if failure, ok := errors.AsType[*transport.Error](err); ok && failure.Kind == transport.Refused {
		failure.Advice = "The account needs read on AAA/Permissions. If it has that, look in the server's logs for the cause."
	}
	byKey := make(map[access.Key]api.Permission, len(permissions))
	for _, permission := range permissions {
		byKey[access.Key(permission.Package+"/"+permission.Name)] = permission
	}
	return byKey, err
}

// Row is a blank row for the key, or a problem if the server has no such permission.
func (c *Catalogue) Row(ctx context.Context, key access.Key) (api.Row, error) {
	known, err := c.permissions.Get(ctx)
	if err != nil {
		return api.Row{}, err
	}
	permission, exists := known[key]
	if !exists {
		return api.Row{}, access.Problemf("Unknown permission", "The server has no permission %q.%s\n%s %s",
			key, access.SuggestKey(key, slices.Collect(maps.Keys(known))), access.SeeCatalogue, access.IfRetired).OnKey(key)
	}
	return api.Row{PermissionID: permission.ID, Package: permission.Package, Name: permission.Name}, nil
}

// Require fails if the catalogue lacks the key.
func (c *Catalogue) Require(ctx context.Context, key access.Key) error {
	_, err := c.Row(ctx, key)
	return err
}

// Permission is something that a role can be granted.
type Permission struct {
	ID          access.ID
	Description string
	// Available is nil where no role record reveals it.
	Available *access.Grant
}

// Permissions lists one package of the catalogue, or all of it for nil.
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
	if keys == nil && pkg != nil {
		return nil, access.Problemf("Unknown package", "The server has no package %q.%s Leave package out to list every permission.",
			*pkg, access.Suggest(*pkg, packages))
	}

	offers, err := c.surveyAfresh(ctx, keys)
	if err != nil && !transport.IsKind(err, transport.Forbidden) {
		return nil, err
	}
	permissions := make(map[access.Key]Permission, len(keys))
	for _, key := range keys {
		permission := Permission{ID: access.ID(known[key].ID), Description: string(known[key].Description)}
		if available, revealed := offers.available[key]; revealed {
			permission.Available = &available
		}
		permissions[key] = permission
	}
	return permissions, nil
}
