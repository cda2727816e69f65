package catalogue

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

const administratorID access.ID = 1

// survey is what role records show about permissions. The catalogue itself does not say which
// operations a permission offers; only the rows of roles do.
type survey struct {
	available access.Grants
	// granted has every operation that some role has.
	granted access.Grants
	// unread has the roles that were listed without their rows and have not been read.
	unread []api.Role
}

func (s survey) add(records ...api.Role) {
	for _, record := range records {
		for _, row := range record.Rows {
			key := row.Key()
			s.granted[key] = s.granted[key].Union(row.Granted)
			if row.HasAvailable {
				s.available[key] = s.available[key].Union(row.Available)
			}
		}
	}
}

// unavailable returns the operations of a grant that the permission is known not to offer.
// An operation that some role already has counts as available.
func (s survey) unavailable(key access.Key, grant access.Grant) access.Grant {
	available, isShown := s.available[key]
	if !isShown {
		return access.Grant{}
	}
	return grant.Without(available).Without(s.granted[key])
}

func (c *Catalogue) loadQuickSurvey(ctx context.Context) (survey, error) {
	list, err := c.roles.ListCached(ctx)
	if api.IsForbidden(err) {
		return survey{}, nil
	}
	if err != nil {
		return survey{}, err
	}
	return c.surveyList(ctx, list)
}

func (c *Catalogue) loadFullSurvey(ctx context.Context) (survey, error) {
	quick, err := c.quickSurvey.Get(ctx)
	if err != nil {
		return survey{}, err
	}
	return c.addUnreadRoles(ctx, quick)
}

// surveyList surveys the listed roles. If the list has no rows, it reads Administrator, which
// usually has every permission.
func (c *Catalogue) surveyList(ctx context.Context, list []api.Role) (survey, error) {
	found := survey{available: access.Grants{}, granted: access.Grants{}}
	found.add(list...)
	found.unread = slices.DeleteFunc(slices.Clone(list), api.Role.IsComplete)

	position := slices.IndexFunc(found.unread, func(role api.Role) bool { return role.Name == "Administrator" })
	if position < 0 {
		position = slices.IndexFunc(found.unread, func(role api.Role) bool { return role.ID == administratorID })
	}
	if position < 0 {
		return found, nil
	}

	administrator, err := c.roles.Read(ctx, found.unread[position].ID)
	if err != nil && !api.IsForbidden(err) && !errors.Is(err, access.ErrGone) {
		return survey{}, err
	}
	found.add(administrator)
	found.unread = slices.Delete(found.unread, position, position+1)
	return found, nil
}

func (c *Catalogue) addUnreadRoles(ctx context.Context, partial survey) (survey, error) {
	records, err := c.roles.Complete(ctx, partial.unread)
	if err != nil {
		return partial, err
	}
	full := survey{available: maps.Clone(partial.available), granted: maps.Clone(partial.granted)}
	full.add(records...)
	return full, nil
}

// freshSurvey includes this run's writes. It reads every role only if one of the keys needs that.
func (c *Catalogue) freshSurvey(ctx context.Context, keys []access.Key) (survey, error) {
	list, err := c.roles.ListFresh(ctx)
	if err != nil {
		return survey{}, err
	}
	found, err := c.surveyList(ctx, list)
	if err != nil {
		return found, err
	}
	for _, key := range keys {
		_, isShown := found.available[key]
		if !isShown {
			return c.addUnreadRoles(ctx, found)
		}
	}
	return found, nil
}
