package groups

import (
	"cmp"
	"context"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// membersOf is certain, or fails. The record must be from a read of that one group: in a list, [] proves nothing.
// Where its members are in no known shape they come from the list of users, and the two must agree.
func (s *Store) membersOf(ctx context.Context, record api.Group) ([]api.Member, error) {
	for reread := 0; !record.Members.Certain; reread++ {
		list, err := s.users.Fresh(ctx)
		if err = cmp.Or(err, list.denial); err != nil {
			return nil, fmt.Errorf("its members are in a shape that the provider does not know, and the users could not be read instead: %w", err)
		}
		members, disagreement := list.membersOf(record)
		if disagreement == nil {
			return members, nil
		}
		// The first reread needs no wait: this run may have moved someone in between.
		if reread > 0 && !s.client.AwaitLag(ctx, reread-1) {
			return nil, disagreement
		}
		if record, err = s.records.Read(ctx, access.ID(record.ID)); err != nil {
			return nil, err
		}
	}
	return record.Members.Entries, nil
}

func (l userList) membersOf(record api.Group) (members []api.Member, err error) {
	for _, user := range l.sorted {
		if user.Group == access.ID(record.ID) {
			members = append(members, api.Member{ID: api.ID(user.ID), Name: user.Username})
		}
	}
	switch unread := record.Members.Unread; {
	case unread != nil && len(unread) != len(members):
		return nil, fmt.Errorf("its record has %s in a shape that the provider does not know, but the list of users shows %d in it. "+
			"Let the account read every user, or use the web interface for this group", access.Count(len(unread), "member"), len(members))
	case unread == nil && len(l.unplaced) > 0:
		return nil, fmt.Errorf("its record does not show its members, and the provider cannot read %s. Mend those accounts, or use the web interface for this group", access.JoinWords(l.oddities))
	}
	return members, nil
}
