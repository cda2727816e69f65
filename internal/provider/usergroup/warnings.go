package usergroup

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// Each summary has the group's name, since Terraform folds warnings that share one.

const gainsShown = 5

func (r *groupResource) warnOfDestroy(ctx context.Context, diags *diag.Diagnostics, group access.Group) {
	if r.Server != nil {
		base.Nowhere.Warn(diags, r.Server.Groups.SubgroupUse(ctx, group))
		warnOfMembers(diags, "The plan destroys", group.Name, r.Server.Groups.Facts(ctx, group.ID).Members)
	}
}

func warnOfMembers(diags *diag.Diagnostics, lead, name string, members []string) {
	if len(members) > 0 {
		base.Nowhere.Warn(diags, access.Problemf(fmt.Sprintf("User group %q has members", name),
			"%s user group %q, which has %s. The apply refuses unless the same plan moves them first.", lead, name, access.Count(len(members), "member")))
	}
}

// warnOfReplacement also speaks at apply: Terraform drops the warnings of the plan that -replace or replace_triggered_by forces.
func (r *groupResource) warnOfReplacement(ctx context.Context, diags *diag.Diagnostics, old access.Target, want access.Group) {
	lead, facts := "The apply replaces", r.Server.Groups.Predecessor(want.Name)
	if old.ID != 0 {
		lead, facts = "The plan seems to replace", r.Server.Groups.Facts(ctx, old.ID)
	}
	warnOfMembers(diags, lead, want.Name, facts.Members)
	var lost []string
	for _, name := range facts.Properties {
		if _, isKept := want.Properties[name]; !isKept {
			lost = append(lost, fmt.Sprintf("the property %q", name))
		}
	}
	for _, name := range facts.Preferences {
		lost = append(lost, fmt.Sprintf("the preference %q", name))
	}
	if len(lost) > 0 {
		base.Nowhere.Warn(diags, access.Problemf(fmt.Sprintf("Replacing user group %q loses its settings", want.Name),
			"%s it. The new one lacks %s, and a group without a restriction sees everything. "+
				"Its subgroup and tenant links go too. Name the restrictions in properties, or change the group in place.", lead, access.JoinWords(lost)))
	}
}

// warnOfGains says nothing where it cannot read the roles.
func (r *groupResource) warnOfGains(ctx context.Context, diags *diag.Diagnostics, group access.Group, to access.ID) {
	old, err := r.Server.Roles.Get(ctx, group.RoleID)
	if err != nil {
		return
	}
	for _, role := range r.newRoles(ctx, to) {
		gains := role.Grants.Beyond(old.Grants)
		if len(gains) == 0 {
			continue
		}
		lines := gains.Lines()
		if extra := len(lines) - gainsShown; extra > 0 {
			lines = append(lines[:gainsShown], fmt.Sprintf("and %d more", extra))
		}
		who, which := "Its members gain", strconv.Quote(role.Name)
		if members := r.Server.Groups.Facts(ctx, group.ID).Members; members != nil {
			who = "It has " + access.Count(len(members), "member") + ", and gains"
		}
		if to == 0 {
			which = "one that is known only after apply, perhaps the new " + which
		}
		attributes.Warn(diags, access.Problemf(fmt.Sprintf("User group %q gains access", group.Name),
			"The plan changes its role from %q to %s. %s:\n\n  - %s\n\nThe provider's review command shows who gains what.",
			old.Name, which, who, strings.Join(lines, "\n  - ")).On(access.FieldRoleID))
		return
	}
}

// newRoles is the role as this plan leaves it or, for an ID that is unknown, those that the plan creates.
func (r *groupResource) newRoles(ctx context.Context, id access.ID) (roles []access.Role) {
	planned := r.Server.PlannedRoles.Snapshot()
	for _, name := range slices.Sorted(maps.Keys(planned)) {
		if planned[name].ID == id {
			roles = append(roles, planned[name])
		}
	}
	if len(roles) == 0 && id != 0 {
		if role, err := r.Server.Roles.Get(ctx, id); err == nil {
			roles = append(roles, role)
		}
	}
	return roles
}
