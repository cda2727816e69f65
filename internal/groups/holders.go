package groups

import (
	"context"
	"slices"
	"sync/atomic"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/collection"
	"terraform-provider-unifiedassurance/internal/once"
)

// manyGroups is where a filtered list for each role becomes cheaper than whole lists that they share.
const manyGroups = 40

// Holders finds the groups that hold a role, at a cost that does not grow with the number of groups.
type Holders struct {
	client      *api.Client
	records     *collection.Collection[api.Group]
	areMany     atomic.Bool
	filterWorks *once.Read[bool]
}

func newHolders(client *api.Client, records *collection.Collection[api.Group]) *Holders {
	h := &Holders{client: client, records: records}
	h.filterWorks = once.NewRead(h.tryFilter)
	return h
}

// Holding names the groups that hold a role now.
func (h *Holders) Holding(ctx context.Context, role access.ID) ([]string, error) {
	groups, err := h.candidates(ctx, role)
	if err != nil {
		return nil, err
	}
	names := []string{}
	for _, group := range groups {
		if access.ID(group.RoleID) == role {
			names = append(names, string(group.Name))
		}
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// HoldingIfShown is Holding, but nil if the server will not list groups.
func (h *Holders) HoldingIfShown(ctx context.Context, role access.ID) ([]string, error) {
	names, err := h.Holding(ctx, role)
	if api.MeaningOf(err) == api.Denied {
		return nil, nil
	}
	return names, err
}

func (h *Holders) candidates(ctx context.Context, role access.ID) ([]api.Group, error) {
	if h.areMany.Load() {
		if works, _ := h.filterWorks.Get(ctx); works {
			return h.records.Where(ctx, api.FieldRoleID, role.String())
		}
	}
	groups, err := h.records.Current(ctx)
	h.areMany.Store(len(groups) > manyGroups)
	return groups, err
}

// tryFilter asks for a role that is known to be held: a filter that finds nothing must not pass for "unused".
func (h *Holders) tryFilter(ctx context.Context) (bool, error) {
	all, err := h.records.Known(ctx)
	if err != nil || len(all) == 0 {
		return false, err
	}
	found, err := h.client.Groups.Where(ctx, api.FieldRoleID, all[0].RoleID.String())
	return err == nil && len(found) > 0 && !slices.ContainsFunc(found, func(g api.Group) bool { return g.RoleID != all[0].RoleID }), nil
}
