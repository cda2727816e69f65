package check

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

const (
	// longestList is the most records that the provider asks for at once. Roles are large, so they get a tenth.
	longestList = 5000
	// shortList is where the sandbox cuts its lists. One that is no longer shows nothing.
	shortList = 4
)

func window(start, limit int) url.Values {
	return url.Values{"start": {strconv.Itoa(start)}, "limit": {strconv.Itoa(limit)}}
}

func totalOf(reply api.Reply) int { return numberOf(fieldsOf(reply.Body)["total"]) }

// observeLists asks for each list in one reply.
func (r *run) observeLists(ctx context.Context) {
	longest := 0
	for _, list := range []struct {
		probe func(context.Context, api.Probe) (api.Reply, error)
		limit int
	}{
		{r.client.Permissions.Probe, min(r.site.permissions, longestList)},
		{r.client.Roles.Probe, min(len(r.site.roles), longestList/10)},
		{r.client.Groups.Probe, min(len(r.site.groups), longestList)},
		{r.client.Users.Probe, min(len(r.site.users), longestList)},
	} {
		if list.limit < 2 {
			continue
		}
		reply, err := list.probe(ctx, api.Probe{Query: window(0, list.limit)})
		got := reply.Records
		if err != nil {
			continue
		}
		if got < min(list.limit, totalOf(reply)) {
			r.dialect.observed(sandbox.ListsCut)
			r.dialect.remark("lists: a reply stopped at %s", plural(got, "record"))
			return
		}
		longest = max(longest, got)
	}
	if longest > shortList {
		r.dialect.observed(sandbox.ListsWhole)
		r.dialect.remark("lists: the longest had %d records, so a limit above that would not show", longest)
	}
}

// observeFilter asks for a role by its name in the other letter case.
func (r *run) observeFilter(ctx context.Context) {
	for _, role := range r.site.roles {
		name, bearers := strings.ToUpper(role.Label()), 0
		if name == role.Label() {
			name = strings.ToLower(name)
		}
		for _, other := range r.site.roles {
			if access.FoldName(other.Label()) == access.FoldName(name) {
				bearers++
			}
		}
		if name == role.Label() || bearers == len(r.site.roles) {
			continue
		}

		query := window(0, 1)
		query.Set("filter", api.EqualFilter(api.FieldRoleName, name))
		switch reply, isSteady, err := r.askTwice(ctx, api.Probe{Query: query}); {
		case !isSteady:
		case err == nil && totalOf(reply) == bearers:
			r.dialect.observed(sandbox.FilterApplied)
		case err == nil && totalOf(reply) == len(r.site.roles):
			r.dialect.observed(sandbox.FilterIgnored)
		default:
			r.dialect.describe("filter", fmt.Sprintf("a name in another letter case matched %d in %s", totalOf(reply), r.site.shapeOf(reply)))
		}
		return
	}
}

// observeStart only counts records, since a list without a sort may come in any order.
// As an offset the last start gives one record, and as the number of a page of two it is past the end.
func (r *run) observeStart(ctx context.Context) {
	total := len(r.site.roles)
	if total < 3 {
		return
	}
	last, err := r.client.Roles.Probe(ctx, api.Probe{Query: window(total-1, 2)})
	lastPage, pageErr := r.client.Roles.Probe(ctx, api.Probe{Query: window((total-1)/2, 2)})
	switch got := last.Records; {
	case err != nil || pageErr != nil || totalOf(last) != total:
	case got == 1:
		r.dialect.observed(sandbox.StartRecords)
	case got == 0 && lastPage.Records == 2-total%2:
		r.dialect.observed(sandbox.StartPages)
	default:
		r.dialect.describe("start", fmt.Sprintf("start %d and limit 2 gave %d of %d records in %s", total-1, got, total, r.site.shapeOf(last)))
	}
}

// observeSort asks for descending IDs, which a server that ignores the sort will hardly give.
func (r *run) observeSort(ctx context.Context) {
	query := window(0, samples)
	query.Set("sort", `[{"property":"RoleID","direction":"DESC"}]`)
	reply, isSteady, err := r.askTwice(ctx, api.Probe{Query: query})
	var ids []int
	for _, record := range slices.Backward(recordsOf(reply)) {
		ids = append(ids, numberOf(fieldsOf(record)["RoleID"]))
	}
	switch {
	case !isSteady, err == nil && len(ids) < 2:
	case transport.IsKind(err, transport.Refused):
		r.dialect.observed(sandbox.SortRefused)
	case err == nil && slices.IsSorted(ids):
		r.dialect.observed(sandbox.SortApplied)
	default:
		r.dialect.describe("sort", "no sorted list in "+r.site.shapeOf(reply))
	}
}
