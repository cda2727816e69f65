package access

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

type catalogue map[Key]api.Permission

func (s *Server) loadCatalogue(ctx context.Context) (catalogue, error) {
	permissions, err := s.client.Permissions(ctx)
	// A server may deny access with a plain success: false, in place of a 403.
	if failure, ok := errors.AsType[*api.Error](err); ok && failure.Kind == api.Refused {
		failure.Advice = "The account needs read on AAA/Permissions. If it has that, look in the server's logs for the cause."
	}
	if err != nil {
		return nil, err
	}
	byKey := make(catalogue, len(permissions))
	for _, permission := range permissions {
		byKey[Key(permission.Package+"/"+permission.Name)] = permission
	}
	return byKey, nil
}

func (c catalogue) require(key Key) error {
	if _, ok := c[key]; ok {
		return nil
	}
	return keyProblem(key, "Unknown permission", "The server has no permission %q.%s\n%s",
		key, didYouMean(nearestKey(key, slices.Collect(maps.Keys(c)))), seeCatalogue)
}

// RequirePermission fails if the catalogue lacks the key.
func (s *Server) RequirePermission(ctx context.Context, key Key) error {
	_, err := s.rowsFor(ctx, Grants{key: {}})
	return err
}

// rowsFor gives one row for each key and no other: a row's presence may itself be a grant.
func (s *Server) rowsFor(ctx context.Context, grants Grants) (api.Rows, error) {
	if len(grants) == 0 {
		return nil, nil
	}
	known, err := s.catalogue.get(ctx)
	if err != nil {
		return nil, err
	}
	rows := make(api.Rows, 0, len(grants))
	var unknown []error
	for _, key := range grants.Keys() {
		unknown = append(unknown, known.require(key))
		permission := known[key]
		rows = append(rows, api.Row{PermissionID: permission.ID, Package: permission.Package, Name: permission.Name, Granted: api.Flags(grants[key])})
	}
	return rows, errors.Join(unknown...)
}

// Permission is something that a role can be granted.
type Permission struct {
	ID          api.ID
	Description string
	// Available is nil where no role record reveals it.
	Available *Grant
}

// Permissions lists one package of the catalogue, or all of it for nil.
func (s *Server) Permissions(ctx context.Context, pkg *string) (map[Key]Permission, error) {
	known, err := s.catalogue.get(ctx)
	if err != nil {
		return nil, err
	}
	var keys []Key
	var packages []string
	for key := range known {
		packages = append(packages, key.Package())
		if pkg == nil || key.Package() == *pkg {
			keys = append(keys, key)
		}
	}
	if keys == nil && pkg != nil {
		return nil, newProblem("Unknown package", "The server has no package %q.%s Leave package out to list every permission.",
			*pkg, didYouMean(nearest(*pkg, packages)))
	}

	offers, err := s.surveyAfresh(ctx, keys)
	if err != nil && !api.IsKind(err, api.Forbidden) {
		return nil, err
	}
	permissions := make(map[Key]Permission, len(keys))
	for _, key := range keys {
		permission := Permission{ID: known[key].ID, Description: string(known[key].Description)}
		if available, revealed := offers.available[key]; revealed {
			permission.Available = &available
		}
		permissions[key] = permission
	}
	return permissions, nil
}
