package groups

import (
	"context"
	"slices"
	"strconv"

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

// readMembers reads a group, and returns its name and its members.
func (s *Store) readMembers(ctx context.Context, group access.ID) (name string, members []access.Ref, err error) {
	record, err := s.records.Read(ctx, group)
	if err != nil {
		return "", nil, err
	}
	members, err = s.membersOf(ctx, record)
	return record.GetName(), members, err
}

// membersOf returns all of a group's members, or an error; it never guesses. The record must come
// from a read by ID, because an empty array in a list proves nothing.
//
// If the record has its members in a shape that the provider does not know, they are taken from the
// list of users, provided that the two agree on their number. joiners are the users whom the caller
// has just sent to the group.
func (s *Store) membersOf(ctx context.Context, record api.Group, joiners ...access.Ref) ([]access.Ref, error) {
	if record.Members.IsKnown {
		return record.Members.Entries, nil
	}
	members, mismatch, err := s.membersFromUserList(ctx, record, joiners)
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
		members, mismatch, err = s.membersFromUserList(ctx, record, joiners)
		if err != nil || mismatch == nil {
			return members, err
		}
	}
	return nil, mismatch
}

func refsOf(users []access.User) []access.Ref {
	var refs []access.Ref
	for _, user := range users {
		refs = append(refs, access.Ref{ID: user.ID, Name: user.Username})
	}
	return refs
}

// describeMembers lists users for a message. A record may show only their IDs.
func describeMembers(members []access.Ref) string {
	var names []string
	for _, member := range members {
		if member.Name == "" {
			names = append(names, "the user with ID "+member.ID.String())
		} else {
			names = append(names, strconv.Quote(member.Name))
		}
	}
	slices.Sort(names)
	return access.JoinWords(names)
}
