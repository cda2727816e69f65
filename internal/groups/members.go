package groups

import (
	"context"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

func idSet(members []access.Ref) map[access.ID]bool {
	ids := make(map[access.ID]bool, len(members))
	for _, member := range members {
		ids[member.ID] = true
	}
	return ids
}

func (s *Store) readMembers(ctx context.Context, group access.ID) ([]access.Ref, error) {
	record, err := s.records.Read(ctx, group)
	if err != nil {
		return nil, err
	}
	return s.membersOf(ctx, record)
}

// membersOf returns all of a group's members, or an error; it never guesses. The record must come
// from a read by ID, because an empty array in a list proves nothing.
//
// If the record has its members in a shape that the provider does not know, they are taken from the
// list of users, provided that the two agree on their number.
func (s *Store) membersOf(ctx context.Context, record api.Group) ([]access.Ref, error) {
	if record.Members.IsKnown {
		return record.Members.Entries, nil
	}
	members, mismatch, err := s.membersFromUserList(ctx, record)
	if err != nil || mismatch == nil {
		return members, err
	}

	// Someone may have been moved between the two reads, or one of them lags.
	for range s.client.Pacer.Poll(ctx) {
		record, err = s.records.Read(ctx, record.ID)
		if err != nil {
			return nil, err
		}
		if record.Members.IsKnown {
			return record.Members.Entries, nil
		}
		members, mismatch, err = s.membersFromUserList(ctx, record)
		if err != nil || mismatch == nil {
			return members, err
		}
	}
	return nil, mismatch
}

// membersFromUserList reads the users again. It returns a mismatch if they contradict the record.
func (s *Store) membersFromUserList(ctx context.Context, record api.Group) (members []access.Ref, mismatch, err error) {
	list, err := s.users.Fresh(ctx)
	if err == nil {
		err = list.denial
	}
	if err != nil {
		return nil, nil, fmt.Errorf("the group's members are in a shape that the provider does not know, and the users could not be read instead: %w", err)
	}

	for _, user := range list.byGroup[record.ID] {
		members = append(members, access.Ref{ID: user.ID, Name: user.Username})
	}
	undecoded := record.Members.Undecoded
	if undecoded != nil && len(undecoded) != len(members) {
		return nil, fmt.Errorf("the group's record has %s in a shape that the provider does not know, but the list of users shows %d in it. "+
			"Let the account read every user, or use the web interface for this group", access.Count(len(undecoded), "member"), len(members)), nil
	}
	if undecoded == nil && (list.hasUserWithoutID || list.hasUserWithoutGroup) {
		return nil, fmt.Errorf("the group's record does not show its members, and the provider cannot read %s. "+
			"Correct those accounts, or use the web interface for this group", access.JoinWords(list.unreadable)), nil
	}
	return members, nil, nil
}
