package check

import (
	"context"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

// site is what the server holds. The check reads the names only to count them, to filter by them,
// and to keep them out of the report.
type site struct {
	permissions int
	roles       []api.Role
	groups      []api.Group
	users       []api.User
	// groupsFailure is nil if the server lists its groups.
	groupsFailure error
	hidden        map[string]bool
}

func (s *site) hide(names ...string) {
	if s.hidden == nil {
		s.hidden = map[string]bool{}
	}
	for _, name := range names {
		s.hidden[access.FoldName(name)] = true
	}
}

// listing is a list that the provider reads.
type listing struct {
	step, noun, permission, neededBy string
	// failureMark says whether a failure to read the list fails the check or only warns.
	failureMark mark
}

var (
	catalogueListing = listing{"catalogue", "permission", "AAA/Permissions",
		"unifiedassurance_role, unifiedassurance_role_permission, unifiedassurance_roles, unifiedassurance_permissions and export need it.", failed}
	roleListing = listing{"roles", "role", "AAA/Roles",
		"unifiedassurance_role, unifiedassurance_role_permission, unifiedassurance_roles, the unifiedassurance_user_group resource and export need it.", failed}
	groupListing = listing{"user groups", "user group", "AAA/UserGroups",
		"unifiedassurance_user_group and unifiedassurance_user_groups need it. Roles work without it, but after a denial they are destroyed without a check that no group holds them, and after any other failure not at all.", warned}
	userListing = listing{"users", "user", "AAA/Users",
		"unifiedassurance_user_group_member and unifiedassurance_users need it. Without it, users is null in the data sources unifiedassurance_user_group and unifiedassurance_user_groups.", warned}
)

// read goes on after a denial, so that one run names every permission that is missing.
func (r *run) read(ctx context.Context) bool {
	permissions, err := readList(ctx, r, catalogueListing, r.client.Permissions, nil)
	r.site.permissions = len(permissions)
	if err != nil && !isRefusal(err) {
		return false
	}
	r.site.roles, err = readList(ctx, r, roleListing, r.client.Roles, r.readOneRole)
	if err != nil && !isRefusal(err) {
		return false
	}
	r.isSignedIn = r.isSignedIn || err == nil
	if !r.isSignedIn {
		return false
	}
	r.site.groups, err = readList(ctx, r, groupListing, r.client.Groups, nil)
	r.site.groupsFailure = err
	if isFatal(err) {
		return false
	}
	for _, group := range r.site.groups {
		r.site.hide(group.GetName())
	}
	r.site.users, err = readList(ctx, r, userListing, r.client.Users, nil)
	for _, user := range r.site.users {
		r.site.hide(user.Username, user.FullName)
	}
	if r.hasFailed() || isFatal(err) || isFatal(r.readProperties(ctx)) {
		return false
	}
	r.countNames()
	return true
}

// isRefusal reports whether a missing permission may be the cause of the error.
func isRefusal(err error) bool {
	return api.ClassOf(err) == api.Denied || transport.HasCause(err, transport.APIFailure)
}

// isFatal reports whether no later request can succeed.
func isFatal(err error) bool {
	return transport.HasCause(err, transport.Unauthorized, transport.Interrupted)
}

func readList[R api.Record](ctx context.Context, r *run, l listing, route api.Route[R], alsoTry func(context.Context, []R) error) ([]R, error) {
	records, err := route.List(ctx)
	if transport.HasCause(err, transport.Unreadable) {
		reply, _ := route.Probe(ctx, api.Probe{Query: window(0, 1)})
		if reply.Status != 0 {
			r.dialect.unrecognized("the list of "+l.noun+"s", r.site.shapeOf(reply))
		}
	}
	if err == nil && alsoTry != nil {
		err = alsoTry(ctx, records)
	}
	switch {
	case err == nil:
		r.pass(l.step, "%s", access.Count(len(records), l.noun))
	case transport.HasCause(err, transport.Interrupted):
		// Run reports the interruption.
	case isFatal(err):
		r.fail(l.step, err)
	case transport.HasCause(err, transport.Forbidden):
		r.reportError(l.failureMark, l.step, err, l.neededBy)
	case isRefusal(err):
		r.reportError(l.failureMark, l.step, err, "The account may lack read on "+l.permission+". "+l.neededBy)
	default:
		r.reportError(l.failureMark, l.step, err)
	}
	return records, err
}

// readOneRole reads a role by its ID, as every refresh does.
// It hides the roles' names first, because the report may show the shape of the reply.
func (r *run) readOneRole(ctx context.Context, roles []api.Role) error {
	if len(roles) == 0 {
		return nil
	}
	for _, role := range roles {
		r.site.hide(role.GetName())
	}
	_, err := r.client.Roles.Get(ctx, roles[0].ID)
	if transport.HasCause(err, transport.Unreadable) {
		reply, _ := r.client.Roles.Probe(ctx, api.Probe{ID: roles[0].ID})
		if reply.Status != 0 {
			r.dialect.unrecognized("one role", r.site.shapeOf(reply))
		}
	}
	return err
}

func (r *run) countNames() {
	var invalid, alike int
	nameCount := map[string]int{}
	for _, role := range r.site.roles {
		nameCount[access.FoldName(role.GetName())]++
	}
	for _, role := range r.site.roles {
		if access.RoleKind.ValidateName(role.GetName()) != nil {
			invalid++
		}
		if nameCount[access.FoldName(role.GetName())] > 1 {
			alike++
		}
	}
	counts := fmt.Sprintf("%d against the naming rule, %d alike but for letter case", invalid, alike)
	if invalid+alike == 0 {
		r.pass("role names", "%s", counts)
		return
	}
	r.warn("role names", "%s\nRename these in the web interface. unifiedassurance_role refuses a name that is an integer or has spaces around it, "+
		"so export leaves such a role out, and it gives no role a name that another has in any letter case.", counts)
}
