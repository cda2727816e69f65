package groups

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// This file finds the members of a group whose record has them in a shape that the provider does not know.

// membersFromUserList takes the members from the list of users. It returns a mismatch if that list
// contradicts the record. joiners are the users whom the caller has just sent to the group.
func (s *Store) membersFromUserList(ctx context.Context, record api.Group, joiners []access.Ref) (members []access.Ref, mismatch, err error) {
	// Reading all users again for each group would make a large apply quadratic. It is needless if the
	// record names exactly those whom the run expects there.
	expected := s.expectedMembers(record.ID, joiners)
	if namesExactly(record.Members.Undecoded, expected) {
		return expected, nil, nil
	}

	list, err := s.users.Fresh(ctx)
	if err == nil {
		err = list.denial
	}
	if err != nil {
		return nil, nil, fmt.Errorf("the group's members are in a shape that the provider does not know, and the users could not be read instead: %w", err)
	}

	members = refsOf(list.byGroup[record.ID])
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

// expectedMembers returns a group's members by the list that the run already has, and by its own moves.
func (s *Store) expectedMembers(group access.ID, joiners []access.Ref) []access.Ref {
	known := Directory{list: s.users.Cached(), positions: s.positions.Snapshot()}
	expected := refsOf(known.InGroup(group))
	isExpected := idSet(expected)
	for _, joiner := range joiners {
		if !isExpected[joiner.ID] {
			expected = append(expected, joiner)
		}
	}
	return expected
}

// namesExactly reports whether each entry has the username or the ID of one of the users, and no two have the same user's.
func namesExactly(entries []json.RawMessage, users []access.Ref) bool {
	if len(entries) == 0 || len(entries) != len(users) {
		return false
	}
	byText := make(map[string]access.ID, 2*len(users))
	for _, user := range users {
		byText[user.Name] = user.ID
		// A 1 may just as well be a flag.
		if user.ID > 1 {
			byText[user.ID.String()] = user.ID
		}
	}
	delete(byText, "")

	isNamed := map[access.ID]bool{}
	for _, entry := range entries {
		user := onlyUserIn(entry, byText)
		if user == 0 || isNamed[user] {
			return false
		}
		isNamed[user] = true
	}
	return true
}

// onlyUserIn returns the user that the strings and numbers of an entry name. It returns zero if they name none or several.
func onlyUserIn(entry json.RawMessage, byText map[string]access.ID) access.ID {
	decoder := json.NewDecoder(bytes.NewReader(entry))
	decoder.UseNumber()
	var found access.ID
	for {
		token, err := decoder.Token()
		if err != nil {
			return found
		}
		user := byText[fmt.Sprint(token)]
		if user != 0 && found != 0 && user != found {
			return 0
		}
		found = max(found, user)
	}
}
