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
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/transport"
)

// longestList is the most records that the provider asks for at once. For roles, which are large,
// the check asks for a tenth of that.
const longestList = 5000

func window(start, limit int) url.Values {
	return url.Values{"start": {strconv.Itoa(start)}, "limit": {strconv.Itoa(limit)}}
}

func totalOf(reply api.Reply) int { return numberOf(fieldsOf(reply.Body)["total"]) }

// observeLists asks for each list in one reply, to see whether the server cuts it short.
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
		got := reply.RecordCount
		if err != nil {
			continue
		}
		if got < min(list.limit, totalOf(reply)) {
			r.dialect.observed(dialects.ListsCut)
			r.dialect.remark("lists: a reply stopped at %s", access.Count(got, "record"))
			return
		}
		longest = max(longest, got)
	}
	// A very short list would fit under any limit, so it proves nothing.
	if longest > dialects.CutListLength {
		r.dialect.observed(dialects.ListsWhole)
		r.dialect.remark("lists: the longest had %d records, so a limit above that would not show", longest)
	}
}

// observeFilter asks for a role by its name in the other letter case.
func (r *run) observeFilter(ctx context.Context) {
	for _, role := range r.site.roles {
		nameCount := 0
		name := strings.ToUpper(role.GetName())
		if name == role.GetName() {
			name = strings.ToLower(name)
		}
		for _, other := range r.site.roles {
			if access.FoldName(other.GetName()) == access.FoldName(name) {
				nameCount++
			}
		}
		if name == role.GetName() || nameCount == len(r.site.roles) {
			continue
		}

		query := window(0, 1)
		query.Set("filter", api.EqualFilter(api.FieldRoleName, name))
		reply, isConsistent, err := r.probeTwice(ctx, api.Probe{Query: query})
		if !isConsistent {
			return
		}
		switch {
		case err == nil && totalOf(reply) == nameCount:
			r.dialect.observed(dialects.FilterApplied)
		case err == nil && totalOf(reply) == len(r.site.roles):
			r.dialect.observed(dialects.FilterIgnored)
		default:
			r.dialect.unrecognized("filter", fmt.Sprintf("a name in another letter case matched %d in %s", totalOf(reply), r.site.shapeOf(reply)))
		}
		return
	}
}

// observeStart asks for two records, starting at the last one. If start is an offset, that gives one
// record. If it is a page number, it is past the end and gives none. The function only counts
// records, because a list without a sort may come in any order.
func (r *run) observeStart(ctx context.Context) {
	total := len(r.site.roles)
	if total < 3 {
		return
	}
	last, err := r.client.Roles.Probe(ctx, api.Probe{Query: window(total-1, 2)})
	lastPage, pageErr := r.client.Roles.Probe(ctx, api.Probe{Query: window((total-1)/2, 2)})
	if err != nil || pageErr != nil || totalOf(last) != total {
		return
	}
	got := last.RecordCount
	switch {
	case got == 1:
		r.dialect.observed(dialects.StartRecords)
	case got == 0 && lastPage.RecordCount == 2-total%2:
		r.dialect.observed(dialects.StartPages)
	default:
		r.dialect.unrecognized("start", fmt.Sprintf("start %d and limit 2 gave %d of %d records in %s", total-1, got, total, r.site.shapeOf(last)))
	}
}

// observeSort asks for descending IDs, an order that a server which ignores the sort is unlikely to use.
func (r *run) observeSort(ctx context.Context) {
	query := window(0, samples)
	query.Set("sort", `[{"property":"RoleID","direction":"DESC"}]`)
	reply, isConsistent, err := r.probeTwice(ctx, api.Probe{Query: query})
	var ids []int
	for _, record := range slices.Backward(recordsOf(reply)) {
		ids = append(ids, numberOf(fieldsOf(record)["RoleID"]))
	}
	if !isConsistent || err == nil && len(ids) < 2 {
		return
	}
	switch {
	case transport.HasCause(err, transport.APIFailure):
		r.dialect.observed(dialects.SortRefused)
	case err == nil && slices.IsSorted(ids):
		r.dialect.observed(dialects.SortApplied)
	default:
		r.dialect.unrecognized("sort", "no sorted list in "+r.site.shapeOf(reply))
	}
}
