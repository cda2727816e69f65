package audit

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// Filter selects the people who fit each of its fields that is set. The zero value selects everyone.
type Filter struct {
	Permission *policy.Pattern
	// Users has usernames, and Groups the names of primary groups. A person must fit one name of each.
	Users, Groups []string
}

func (f Filter) isEmpty() bool {
	return f.Permission == nil && len(f.Users) == 0 && len(f.Groups) == 0
}

// resolve returns the filter with each username as the server spells it. It returns an error for a name
// that neither the server nor the earlier report has, because a typo would look like "no access".
func (f Filter) resolve(server access.Snapshot, earlier *Earlier) (Filter, error) {
	if f.Permission != nil {
		if err := checkPermission(server, *f.Permission); err != nil {
			return Filter{}, fmt.Errorf("-permission %s: %w", f.Permission, err)
		}
	}
	if len(f.Users)+len(f.Groups) == 0 {
		return f, nil
	}

	users, groupNames := knownNames(server, earlier)
	f.Users = slices.Clone(f.Users)
	for i, username := range f.Users {
		user, err := users.FindNamed(username)
		if err != nil {
			return Filter{}, fmt.Errorf("-user: %w", err)
		}
		f.Users[i] = user.Username
	}
	for _, name := range f.Groups {
		if !hasName(groupNames, name) {
			return Filter{}, fmt.Errorf("-group: The server has no user group named %q.%s", name, access.Suggest(name, groupNames))
		}
	}
	return f, nil
}

// knownNames includes the users and the groups that have gone since the earlier report.
func knownNames(server access.Snapshot, earlier *Earlier) (access.UserIndex, []string) {
	var usernames, groupNames []string
	for _, user := range server.Users {
		usernames = append(usernames, user.Username)
	}
	for _, group := range server.Groups {
		groupNames = append(groupNames, group.Name)
	}
	if earlier != nil {
		for _, e := range earlier.entries {
			usernames = append(usernames, e.Username)
			if e.UserGroup != nil {
				groupNames = append(groupNames, *e.UserGroup)
			}
		}
	}

	var users []access.User
	for _, username := range slices.Compact(slices.Sorted(slices.Values(usernames))) {
		users = append(users, access.User{Username: username})
	}
	return access.NewUserIndex(users), slices.Compact(slices.Sorted(slices.Values(groupNames)))
}

func checkPermission(server access.Snapshot, permission policy.Pattern) error {
	hidden := permission.Match(server.HiddenGrants())
	if len(hidden) > 0 {
		return fmt.Errorf("this server does not show which roles have %s, which has no operations; look at the roles in the web interface", hidden.Keys()[0])
	}
	return permission.Check(server.Offers)
}

// keeps also keeps someone whose permissions are unknown, since they may have the one that is asked for.
func (f Filter) keeps(e entry) bool {
	return (len(f.Users) == 0 || slices.Contains(f.Users, e.Username)) &&
		f.keepsGroup(valueOf(e.UserGroup)) &&
		(e.Permissions == nil || f.keepsGrants(e.Permissions.grants))
}

func (f Filter) keepsGroup(name string) bool {
	return len(f.Groups) == 0 || hasName(f.Groups, name)
}

func (f Filter) keepsGrants(grants access.Grants) bool {
	return f.Permission == nil || len(f.Permission.Match(grants)) > 0
}

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return access.SameText(other, name) })
}
