package base

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
)

// GroupUse is what a resource plans for the members of one user group.
type GroupUse struct {
	HasPeople, IsExclusive bool
}

func (u GroupUse) conflictsWith(other GroupUse) bool {
	return u.IsExclusive && (other.IsExclusive || other.HasPeople) || u.HasPeople && other.IsExclusive
}

// WarnOfSharedGroups warns of each group that is exclusive in one resource while another one uses it.
// Terraform plans the two in any order, so whichever comes second reports it.
// A group's ID is zero if the plan creates it.
func (c *Client) WarnOfSharedGroups(ctx context.Context, diags *diag.Diagnostics, req resource.ModifyPlanRequest, uses map[access.Ref]GroupUse) {
	if isSecondPlan(ctx, req) {
		return
	}
	var shared []string
	for group, use := range uses {
		key := access.Ref{ID: group.ID}
		if group.ID == 0 {
			key.Name = group.Name
		}
		hasConflict := false
		c.Shared.groupUses.Update(key, func(others GroupUse) GroupUse {
			hasConflict = use.conflictsWith(others)
			return GroupUse{HasPeople: use.HasPeople || others.HasPeople, IsExclusive: use.IsExclusive || others.IsExclusive}
		})
		if hasConflict && group.Name == "" {
			group.Name, _ = c.Groups.Names().CachedName(ctx, group.ID) // The memberships resource has read the list.
		}
		if hasConflict {
			shared = append(shared, group.Name)
		}
	}

	slices.Sort(shared)
	for _, name := range shared {
		// The summary has the name, because Terraform shows only one of several warnings with the same summary.
		diags.AddWarning(fmt.Sprintf("Two resources compete for user group %q", name),
			fmt.Sprintf("%q is exclusive in one %s, and another resource puts people in it or makes it exclusive too. "+
				"Each apply would undo the moves of the one before. List all of the group's people in the resource that makes it exclusive, "+
				"or take the group out of exclusive_user_group_names.", name, access.MembershipsResource))
	}
}
