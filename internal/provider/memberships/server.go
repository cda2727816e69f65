package memberships

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/groups"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

const (
	summaryUsersFailed  = "Could not list the server's users"
	summaryGroupsFailed = "Could not list the server's user groups"
)

// server is the two lists that this resource works from. The whole run shares the requests for them.
type server struct {
	users      groups.Directory
	groupNames map[access.ID]string
	// groupsAtStart has the groups by the name that they had before this run renamed any. State has those names.
	groupsAtStart map[string][]access.ID
}

func (r *membershipsResource) readServer(ctx context.Context, diags *diag.Diagnostics) server {
	users, err := r.Client.Groups.Users(ctx)
	if base.AddError(diags, summaryUsersFailed, cmp.Or(err, users.Denial)) {
		return server{}
	}
	groupNames, err := r.Client.Groups.NamesByID(ctx)
	base.AddError(diags, summaryGroupsFailed, err)

	return server{users: users, groupNames: groupNames, groupsAtStart: r.Client.Groups.IDsAtStart(groupNames)}
}

// resolved has the entries whose key means one user, sorted by key.
type resolved struct {
	entries []moves.Entry
	// keys has the key of each user's entry, which may be spelt differently from the username.
	keys map[access.ID]string
	// withoutUser has the other keys. Those mean no user, or several.
	withoutUser []string
}

func (r *resolved) add(key string, entry moves.Entry) {
	r.entries = append(r.entries, entry)
	r.keys[entry.User.ID] = key
}

// resolveState finds the user and the group of each entry in state.
func (s server) resolveState(diags *diag.Diagnostics, state model) resolved {
	members, isUnlisted := state.entries(), state.unlisted()
	result := resolved{keys: make(map[access.ID]string, len(members))}
	for _, key := range members.usernames() {
		user, err := s.users.Lookup(key)
		_, isAmbiguous := errors.AsType[*access.Problem](err)
		switch {
		case err == nil:
			result.add(key, moves.Entry{User: user, Group: s.groupInState(members[key].ValueString(), user), IsUnlisted: isUnlisted[key]})
		case isAmbiguous || errors.Is(err, access.ErrGone):
			result.withoutUser = append(result.withoutUser, key)
		default:
			base.AddError(diags, summaryUsersFailed, err)
		}
	}
	return result
}

// groupInState returns the group that a user's entry in state names. Its ID is zero if that cannot be told.
func (s server) groupInState(name string, user access.User) access.Ref {
	ids := s.groupsAtStart[name]
	switch {
	case slices.Contains(ids, user.Group):
		return access.Ref{ID: user.Group, Name: name}
	case len(ids) == 1:
		return access.Ref{ID: ids[0], Name: name}
	default:
		return access.Ref{Name: name}
	}
}

func (s server) isMissing(username string) bool {
	_, err := s.users.Lookup(username)
	return errors.Is(err, access.ErrGone)
}

// groupName returns the name of a group as state holds it. That is "" for no group.
func (s server) groupName(id access.ID) types.String {
	return types.StringValue(access.Normalize(s.groupNames[id]))
}

// groupsNamed returns every group that now has one of the names, which must be sorted.
func (s server) groupsNamed(names []string) map[access.ID]bool {
	ids := map[access.ID]bool{}
	for id := range s.groupNames {
		_, isNamed := slices.BinarySearch(names, s.groupName(id).ValueString())
		if isNamed {
			ids[id] = true
		}
	}
	return ids
}

// groupFinder looks each name up only once, since many entries share a group.
type groupFinder struct {
	lookUp func(name string) (access.ID, error)
	ids    map[string]access.ID
	errs   map[string]error
}

func newGroupFinder(lookUp func(name string) (access.ID, error)) groupFinder {
	return groupFinder{lookUp: lookUp, ids: map[string]access.ID{}, errs: map[string]error{}}
}

func (f groupFinder) find(name string) (access.ID, error) {
	id, isKnown := f.ids[name]
	if isKnown {
		return id, f.errs[name]
	}
	id, err := f.lookUp(name)
	if errors.Is(err, access.ErrAmbiguousName) {
		// The usual advice is to use an ID, which this resource cannot take.
		err = access.Problemf("Ambiguous user group name", "Several user groups are named %q, and this resource can refer to a group only by name. "+
			"In the web interface, rename or delete all but one of them.", name)
	}
	f.ids[name], f.errs[name] = id, err
	return id, err
}
