package catalogue

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/transport"
)

const administratorID api.ID = 1

// survey is what role records reveal about permissions. The catalogue does not
// say which operations a permission offers.
type survey struct {
	available access.Grants
	// held is every operation that some role is granted.
	held access.Grants
	// unread is the roles whose rows the list left out.
	unread []api.Role
}

func (v survey) add(records ...api.Role) {
	for _, record := range records {
		for _, row := range record.Rows {
			key := KeyOf(row)
			v.held[key] = v.held[key].Union(access.Grant(row.Granted))
			if row.HasAvailable {
				v.available[key] = v.available[key].Union(access.Grant(row.Available))
			}
		}
	}
}

// unoffered is the part of a grant that the server is known neither to offer nor to have given.
func (v survey) unoffered(key access.Key, grant access.Grant) access.Grant {
	available, revealed := v.available[key]
	if !revealed {
		return access.Grant{}
	}
	return grant.Without(available).Without(v.held[key])
}

func (c *Catalogue) loadQuickSurvey(ctx context.Context) (survey, error) {
	list, err := c.roles.Known(ctx)
	if transport.IsKind(err, transport.Forbidden) {
		return survey{}, nil
	}
	if err != nil {
		return survey{}, err
	}
	return c.surveyOf(ctx, list)
}

func (c *Catalogue) loadFullSurvey(ctx context.Context) (survey, error) {
	quick, err := c.quickSurvey.Get(ctx)
	if err != nil {
		return survey{}, err
	}
	return c.complete(ctx, quick)
}

// surveyOf learns from the list or, where that has no rows, from Administrator.
func (c *Catalogue) surveyOf(ctx context.Context, list []api.Role) (survey, error) {
	v := survey{available: access.Grants{}, held: access.Grants{}}
	v.add(list...)
	v.unread = slices.DeleteFunc(slices.Clone(list), api.Role.HasContents)
	at := slices.IndexFunc(v.unread, func(r api.Role) bool { return r.Name == "Administrator" })
	if at < 0 {
		at = slices.IndexFunc(v.unread, func(r api.Role) bool { return r.ID == administratorID })
	}
	if at < 0 {
		return v, nil
	}
	administrator, err := c.roles.Read(ctx, collection.IDOf(v.unread[at]))
	if err != nil && !transport.IsKind(err, transport.Forbidden) && !errors.Is(err, access.ErrGone) {
		return survey{}, err
	}
	v.add(administrator)
	v.unread = slices.Delete(v.unread, at, at+1)
	return v, nil
}

// complete adds the roles that a survey has not read.
func (c *Catalogue) complete(ctx context.Context, v survey) (survey, error) {
	records, err := c.roles.Complete(ctx, v.unread, api.Role.HasContents)
	if err != nil {
		return v, err
	}
	full := survey{available: maps.Clone(v.available), held: maps.Clone(v.held)}
	full.add(records...)
	return full, nil
}

// surveyAfresh sees this run's writes, and reads only as much as the keys need.
func (c *Catalogue) surveyAfresh(ctx context.Context, keys []access.Key) (survey, error) {
	list, err := c.roles.Current(ctx)
	if err != nil {
		return survey{}, err
	}
	v, err := c.surveyOf(ctx, list)
	if err != nil {
		return v, err
	}
	for _, key := range keys {
		if _, revealed := v.available[key]; !revealed {
			return c.complete(ctx, v)
		}
	}
	return v, nil
}
