package access

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/api"
)

const administratorID RoleID = 1

// survey is what role records reveal about permissions. The catalogue does not
// say which operations a permission offers.
type survey struct {
	available Grants
	// held is every operation that some role is granted.
	held Grants
	// unread is the roles whose rows the list left out.
	unread []api.Role
}

func (v survey) add(records ...api.Role) {
	for _, record := range records {
		for _, row := range record.Rows {
			key := keyOf(row)
			v.held[key] = v.held[key].Union(Grant(row.Granted))
			if row.HasAvailable {
				v.available[key] = v.available[key].Union(Grant(row.Available))
			}
		}
	}
}

// unoffered is the part of a grant that the server is known neither to offer nor to have given.
func (v survey) unoffered(key Key, grant Grant) Grant {
	available, revealed := v.available[key]
	if !revealed {
		return Grant{}
	}
	return grant.Without(available).Without(v.held[key])
}

func (s *Server) loadQuickSurvey(ctx context.Context) (survey, error) {
	list, err := s.roles.get(ctx)
	if api.IsKind(err, api.Forbidden) {
		return survey{}, nil
	}
	if err != nil {
		return survey{}, err
	}
	return s.surveyOf(ctx, list)
}

func (s *Server) loadFullSurvey(ctx context.Context) (survey, error) {
	quick, err := s.quickSurvey.get(ctx)
	if err != nil {
		return survey{}, err
	}
	return s.complete(ctx, quick)
}

// surveyOf learns from the list or, where that has no rows, from Administrator.
func (s *Server) surveyOf(ctx context.Context, list roleList) (survey, error) {
	v := survey{available: Grants{}, held: Grants{}}
	if v.add(list.records...); len(v.held) > 0 {
		return v, nil
	}
	v.unread = slices.Clone(list.records)
	at := slices.IndexFunc(v.unread, func(r api.Role) bool { return r.Name == "Administrator" })
	if at < 0 {
		at = slices.IndexFunc(v.unread, func(r api.Role) bool { return r.ID == administratorID })
	}
	if at < 0 {
		return v, nil
	}
	administrator, err := s.record(ctx, v.unread[at].ID)
	if err != nil && !api.IsKind(err, api.Forbidden) && !errors.Is(err, ErrGone) {
		return survey{}, err
	}
	v.add(administrator)
	v.unread = slices.Delete(v.unread, at, at+1)
	return v, nil
}

// complete adds the roles that a survey has not read.
func (s *Server) complete(ctx context.Context, v survey) (survey, error) {
	records, err := s.withRows(ctx, v.unread)
	if err != nil {
		return v, err
	}
	full := survey{available: maps.Clone(v.available), held: maps.Clone(v.held)}
	full.add(records...)
	return full, nil
}

// surveyAfresh sees this run's writes, and reads only as much as the keys need.
func (s *Server) surveyAfresh(ctx context.Context, keys []Key) (survey, error) {
	list, err := s.roles.fresh(ctx)
	if err != nil {
		return survey{}, err
	}
	v, err := s.surveyOf(ctx, list)
	if err != nil {
		return v, err
	}
	for _, key := range keys {
		if _, revealed := v.available[key]; !revealed {
			return s.complete(ctx, v)
		}
	}
	return v, nil
}
