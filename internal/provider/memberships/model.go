package memberships

import (
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

var (
	membersPath   = path.Root("members")
	exclusivePath = path.Root("exclusive_user_group_names")
	unlistedPath  = path.Root("unlisted_usernames")
	fallbackPath  = path.Root("fallback_user_group_name")
)

type model struct {
	Members     types.Map    `tfsdk:"members"`
	Exclusive   nameSet      `tfsdk:"exclusive_user_group_names"`
	Fallback    types.String `tfsdk:"fallback_user_group_name"`
	SkipMissing types.Bool   `tfsdk:"skip_missing_users"`
	Unlisted    types.Set    `tfsdk:"unlisted_usernames"`
}

// entries has the name of each user's group, by username. In state, a name is "" for a user who is in
// no group, and null after a move whose result is unknown.
type entries map[string]types.String

// entries returns no entries if the whole map is null or unknown.
func (m model) entries() entries {
	elements := m.Members.Elements()
	all := make(entries, len(elements))
	for username, element := range elements {
		all[username], _ = element.(types.String)
	}
	return all
}

func (e entries) usernames() []string {
	return slices.Sorted(maps.Keys(e))
}

func (e entries) toMap() types.Map {
	elements := make(map[string]attr.Value, len(e))
	for username, group := range e {
		elements[username] = group
	}
	return types.MapValueMust(types.StringType, elements)
}

// exclusiveNames returns the names that are known, in sorted order.
func (m model) exclusiveNames() []string {
	var names []string
	for _, element := range m.Exclusive.Elements() {
		name, _ := element.(types.String)
		if !name.IsUnknown() {
			names = append(names, name.ValueString())
		}
	}
	slices.Sort(names)
	return names
}

// hasUnknownExclusive reports whether the name of an exclusive group is known only after apply.
func (m model) hasUnknownExclusive() bool {
	return m.Exclusive.IsUnknown() || slices.ContainsFunc(m.Exclusive.Elements(), attr.Value.IsUnknown)
}

// unlisted returns the keys of members that a refresh added. State from an earlier release has none.
func (m model) unlisted() map[string]bool {
	isUnlisted := map[string]bool{}
	for _, element := range m.Unlisted.Elements() {
		key, _ := element.(types.String)
		isUnlisted[key.ValueString()] = true
	}
	return isUnlisted
}

func usernameSet(usernames []string) types.Set {
	var elements []attr.Value
	for _, username := range slices.Compact(slices.Sorted(slices.Values(usernames))) {
		elements = append(elements, types.StringValue(username))
	}
	return types.SetValueMust(types.StringType, elements)
}
