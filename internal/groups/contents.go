package groups

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// entryNouns has the arrays that a group must show before it may be written, each with the word for one entry.
var entryNouns = map[string]string{api.GroupProperties: "property", api.GroupPreferences: "preference"}

// contents is everything in a group besides its name and role. An update must send all of it back,
// because the server may empty whatever it is not sent.
type contents struct {
	members []access.Ref
	fields  map[string]json.RawMessage
}

// contentsOf returns an error if any part of the group cannot be read.
func (s *Store) contentsOf(ctx context.Context, record api.Group, joiners ...access.Ref) (contents, error) {
	fields := maps.Clone(record.OtherFields)
	for _, name := range slices.Sorted(maps.Keys(entryNouns)) {
		if fields[name] == nil {
			return contents{}, fmt.Errorf("the server's record of the group has no %s. "+
				"Use the web interface for this group, and report the server's behaviour with the output of check", name)
		}
		if string(fields[name]) == "null" {
			fields[name] = json.RawMessage("[]")
		}
	}
	members, err := s.membersOf(ctx, record, joiners...)
	return contents{members: members, fields: fields}, err
}

// verifyKeptIn returns a problem that lists, with its old value, everything that current no longer has.
func (c contents) verifyKeptIn(current contents, group access.Group) error {
	lost := c.missingFrom(current)
	if len(lost) == 0 {
		return nil
	}
	return access.Problemf("The server dropped part of the user group",
		"The provider sent all of user group %q (ID %d) back, but the group has lost or changed:\n\n  - %s\n\n"+
			"Put that back in the web interface now, because a lost restriction widens what members can see.",
		group.Name, group.ID, strings.Join(lost, "\n  - "))
}

// describe lists all the contents, for a user who has to check them in the web interface.
func (c contents) describe() []string {
	everything := c.missingFrom(contents{})
	if len(everything) == 0 {
		return []string{"no members, properties or preferences"}
	}
	return everything
}

func (c contents) missingFrom(current contents) []string {
	var lost []string

	isStillMember := idSet(current.members)
	for _, member := range c.members {
		if isStillMember[member.ID] {
			continue
		}
		description := fmt.Sprintf("the member with ID %d", member.ID)
		if member.Name != "" {
			description += " " + strconv.Quote(member.Name)
		}
		lost = append(lost, description)
	}

	for _, name := range slices.Sorted(maps.Keys(c.fields)) {
		lost = append(lost, missingFromField(name, c.fields[name], current.fields[name])...)
	}
	return lost
}

func missingFromField(name string, before, after json.RawMessage) []string {
	noun, isArray := entryNouns[name]
	if !isArray {
		// A field that we do not know may be a timestamp, or may follow the role, so it is allowed
		// to change. Only its disappearance counts as a loss.
		if !isEmpty(before) && isEmpty(after) && !strings.HasPrefix(name, "Role") {
			return []string{fmt.Sprintf("the field %q: %s", name, compact(before))}
		}
		return nil
	}

	var lost []string
	remaining := entriesOf(after)
	for _, entry := range entriesOf(before) {
		isKept := slices.ContainsFunc(remaining, func(other json.RawMessage) bool { return isSameEntry(entry, other) })
		if !isKept {
			lost = append(lost, "the "+noun+" "+compact(entry))
		}
	}
	return lost
}

// entriesOf splits an array. It treats any other value that is not empty as a single entry.
func entriesOf(value json.RawMessage) []json.RawMessage {
	var entries []json.RawMessage
	if json.Unmarshal(value, &entries) != nil && !isEmpty(value) {
		return []json.RawMessage{value}
	}
	return entries
}

// isSameEntry ignores fields that the server has added, and the two that the server maintains itself.
func isSameEntry(before, after json.RawMessage) bool {
	var beforeFields, afterFields map[string]json.RawMessage
	if json.Unmarshal(before, &beforeFields) != nil || json.Unmarshal(after, &afterFields) != nil {
		return comparableText(before) == comparableText(after)
	}
	for name, value := range beforeFields {
		if name != "Description" && name != "Required" && comparableText(value) != comparableText(afterFields[name]) {
			return false
		}
	}
	return true
}

// comparableText returns the same text for 4 and "4", but different texts for 7 and "007".
func comparableText(value json.RawMessage) string {
	decoder := json.NewDecoder(bytes.NewReader(value))
	decoder.UseNumber()
	var decoded any
	if decoder.Decode(&decoded) != nil || decoded == nil {
		return ""
	}
	return fmt.Sprint(decoded)
}

func isEmpty(value json.RawMessage) bool {
	return slices.Contains([]string{"", "[]", "map[]"}, comparableText(value))
}

func compact(value json.RawMessage) string {
	var compacted bytes.Buffer
	_ = json.Compact(&compacted, value) // The value has been decoded once, so it is valid JSON.
	return compacted.String()
}
