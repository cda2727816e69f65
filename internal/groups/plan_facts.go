package groups

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// The functions in this file supply the facts for a plan's warnings. A warning is not worth failing
// a plan for, so they return no error. If they cannot read something, they report nothing.

// Settings has the names of a group's properties and preferences.
type Settings struct {
	Properties, Preferences []string
}

// ReadSettings reads a group's settings.
func (s *Store) ReadSettings(ctx context.Context, id access.ID) Settings {
	record, _ := s.records.Read(ctx, id)
	return settingsOf(record)
}

// SettingsOfDeleted returns the settings of the group with this name that this run has deleted, if any.
func (s *Store) SettingsOfDeleted(name string) Settings {
	return settingsOf(s.deletedByName.Load(access.FoldName(name)))
}

func settingsOf(record api.Group) Settings {
	settings := Settings{Properties: record.PropertyValues().Names()}
	for _, entry := range entriesOf(record.OtherFields[api.GroupPreferences]) {
		var preference struct{ PreferenceName api.Text }
		_ = json.Unmarshal(entry, &preference) // An entry without a name is shown as JSON.
		settings.Preferences = append(settings.Preferences, cmp.Or(string(preference.PreferenceName), compact(entry)))
	}
	return settings
}

// Members returns a group's members, and whether they are known. It prefers the list of users, which
// the whole run shares. The members have no names if the server shows only their IDs.
func (s *Store) Members(ctx context.Context, group access.ID) (members []access.Ref, known bool) {
	list, err := s.requireUsers(ctx)
	if err != nil {
		record, _ := s.records.Read(ctx, group)
		return record.Members.Entries, record.Members.IsKnown
	}
	return refsOf(list.byGroup[group]), true
}

// CountSubgroupUsers returns how many users have the group as a subgroup.
func (s *Store) CountSubgroupUsers(ctx context.Context, group access.ID) int {
	list, _ := s.users.Get(ctx)
	count := 0
	for _, user := range list.sorted {
		if slices.Contains(user.Subgroups, group) {
			count++
		}
	}
	return count
}
