package groups

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

// Update makes the change from prior to plan, and no other: read the group, apply the
// change, send, verify. If the result has an ID it belongs in state, even beside an
// error. The warning names what has changed outside Terraform since the plan.
func (s *Store) Update(ctx context.Context, prior, plan access.Group) (held access.Group, warning *access.Problem, err error) {
	renames, moves := plan.Name != prior.Name, plan.RoleID != prior.RoleID
	if moves {
		if err := s.RequireRole(ctx, plan.RoleID); err != nil {
			return access.Group{}, nil, err
		}
	}
	if renames {
		release, err := s.records.Claim(ctx, plan.Name, prior.ID)
		if err != nil {
			return access.Group{}, nil, err
		}
		defer release()
	}

	record, err := s.records.Read(ctx, prior.ID)
	if err != nil {
		return access.Group{}, nil, err
	}
	kept, err := s.contentsOf(ctx, record)
	if err != nil {
		return access.Group{}, nil, access.Problemf("User group not changed",
			"A write may empty what it is not sent, so user group %q (ID %d) is changed only if all that it has can be read. Nothing was sent.\n\n%s",
			record.Name, prior.ID, err)
	}

	want := groupOf(record, access.Group{})
	if renames {
		want.Name = plan.Name
	}
	if moves {
		want.RoleID = plan.RoleID
	}

	_, err = s.client.Groups.Update(ctx, record.ID, kept.body(want))
	if api.IsRejection(err) && !transport.IsKind(err, transport.Refused) {
		return access.Group{}, nil, err
	}
	if held, err = s.verify(ctx, want, kept, err); err != nil {
		return held, nil, err
	}
	plan.ID = prior.ID
	return plan, access.GroupKind.LeftAlone(prior.ID, drift(plan, held)), nil
}

// verify always reads, also after a failure: a reply may only echo what was sent.
func (s *Store) verify(ctx context.Context, want access.Group, kept contents, failure error) (access.Group, error) {
	record, err := s.records.Read(ctx, want.ID)
	differences := func() error { return access.GroupDifferences(want, groupOf(record, want)) }
	for reread := 0; failure == nil && err == nil && differences() != nil && s.client.AwaitLag(ctx, reread); reread++ {
		record, err = s.records.Read(ctx, want.ID)
	}
	if errors.Is(err, access.ErrGone) {
		return access.Group{}, err
	}
	if err != nil && api.IsRejection(failure) {
		return access.Group{}, failure
	}
	if err != nil {
		return access.Group{}, errors.Join(failure, kept.unverified(want, err))
	}

	held := groupOf(record, want)
	now, err := s.contentsOf(ctx, record)
	if err != nil {
		err = kept.unverified(want, err)
	} else {
		err = kept.lostFrom(want, now)
	}
	// A lost reply may hide a success.
	if failure != nil && (differences() != nil || !api.IsLostReply(failure)) {
		return held, errors.Join(failure, err)
	}
	s.records.Remember(record)
	return held, errors.Join(differences(), err)
}

func drift(plan, held access.Group) (departures []string) {
	if !access.SameText(plan.Name, access.KeepSpelling(held.Name, plan.Name)) {
		departures = append(departures, fmt.Sprintf("its name is now %q", held.Name))
	}
	if held.RoleID != plan.RoleID {
		departures = append(departures, fmt.Sprintf("its role is now %d", held.RoleID))
	}
	return departures
}
