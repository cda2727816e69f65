package memberships

import (
	"cmp"
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/groups"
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
}

func (r *membershipsResource) readServer(ctx context.Context, diags *diag.Diagnostics) server {
	users, err := r.Client.Groups.Users(ctx)
	if base.AddError(diags, summaryUsersFailed, cmp.Or(err, users.Denial)) {
		return server{}
	}
	groupNames, err := r.Client.Groups.NamesByID(ctx)
	base.AddError(diags, summaryGroupsFailed, err)
	return server{users: users, groupNames: groupNames}
}

// entry is one entry of members, with the user that its key means.
type entry struct {
	key   string
	user  access.User
	group types.String
}

// resolveState returns the entries of state by user. It leaves out a key that no longer means one user.
func (s server) resolveState(diags *diag.Diagnostics, state entries) map[access.ID]entry {
	resolved := make(map[access.ID]entry, len(state))
	for _, key := range state.usernames() {
		user, err := s.users.Lookup(key)
		_, isAmbiguous := errors.AsType[*access.Problem](err)
		if err == nil {
			resolved[user.ID] = entry{key: key, user: user, group: state[key]}
		} else if !isAmbiguous && !errors.Is(err, access.ErrGone) {
			base.AddError(diags, summaryUsersFailed, err)
		}
	}
	return resolved
}

func (s server) isMissing(username string) bool {
	_, err := s.users.Lookup(username)
	return errors.Is(err, access.ErrGone)
}

// groupName returns the name of a group as state holds it. That is "" for no group.
func (s server) groupName(id access.ID) types.String {
	return types.StringValue(norm.NFC.String(s.groupNames[id]))
}
