package usergroup

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/provider/base"
)

// Terraform shows only one of several warnings with the same summary, so summaries name the group.
//
// There is no warning about destroying a group that has members. The same plan may move them, and
// Terraform plans those resources in no particular order. The apply refuses if any member is left.

// maxGainsShown limits the length of the warning about a group's new role.
const maxGainsShown = 5

func (r *groupResource) warnIfSubgroup(ctx context.Context, diags *diag.Diagnostics, group access.Group) {
	count := r.Client.Groups.CountSubgroupUsers(ctx, group.ID)
	if count > 0 {
		diags.AddWarning("This may take data away from users",
			fmt.Sprintf("User group %q is a subgroup of %d of the server's users. A subgroup adds to what its users may see, "+
				"so destroying it takes that away. Give those users another subgroup first.", group.Name, count))
	}
}

// warnOfLostSettings warns if a new group replaces one that has properties or preferences that it lacks.
//
// Terraform drops the warnings of a plan that -replace or replace_triggered_by forces. For those, the
// warning comes when Terraform plans again at apply time, after the old group has been destroyed.
func (r *groupResource) warnOfLostSettings(ctx context.Context, diags *diag.Diagnostics, plan model) {
	name := plan.Name.ValueString()
	old := r.Client.Groups.SettingsOfDeleted(name)
	replaced := r.Client.ReplacedRecord(ctx, access.GroupKind, name)
	if replaced != 0 {
		old = r.Client.Groups.ReadSettings(ctx, replaced)
	}

	var lost []string
	for _, property := range old.Properties {
		_, isKept := plan.Properties.Elements()[property]
		if !isKept && !plan.Properties.IsUnknown() {
			lost = append(lost, fmt.Sprintf("the property %q", property))
		}
	}
	for _, preference := range old.Preferences {
		lost = append(lost, fmt.Sprintf("the preference %q", preference))
	}
	if len(lost) > 0 {
		diags.AddWarning(fmt.Sprintf("Replacing user group %q loses its settings", name),
			fmt.Sprintf("The new group lacks %s, so its members may see more. "+
				"The old group's subgroup and tenant links are lost too. List the restrictions in properties, or change the group in place.",
				access.JoinWords(lost)))
	}
}

// warnOfNewRole adds the warnings about a group that gets, or may get, another role.
func (r *groupResource) warnOfNewRole(ctx context.Context, diags *diag.Diagnostics, group access.Group, role base.PlannedReference) {
	at := base.At(base.RoleReference.Path(role.Reference))
	members, areMembersKnown := r.Client.Groups.Members(ctx, group.ID)

	hasOwnAccount := slices.ContainsFunc(members, func(member access.Ref) bool { return r.Client.Groups.IsOwnAccount(member.Name) })
	if hasOwnAccount {
		at.AddWarning(diags, access.Problemf("This may lock the provider out",
			"The provider's own account is in user group %q. If the role that the plan gives this group lacks what the provider needs, "+
				"the provider cannot undo the change. Check that the role has %s.", group.Name, access.DescribeProviderNeeds()))
	}

	newRole, isCertain := r.plannedRole(ctx, role)
	if len(newRole.Grants) == 0 {
		return
	}
	oldRole, err := r.Client.Roles.Get(ctx, group.RoleID)
	gains := newRole.Grants.GainsOver(oldRole.Grants).Lines()
	if err != nil || len(gains) == 0 {
		return
	}
	if len(gains) > maxGainsShown {
		gains = append(gains[:maxGainsShown], fmt.Sprintf("and %d more", len(gains)-maxGainsShown))
	}

	summary := fmt.Sprintf("User group %q gains access", group.Name)
	change := fmt.Sprintf("The plan changes the group's role from %q to %q.", oldRole.Name, newRole.Name)
	if !isCertain {
		summary = fmt.Sprintf("User group %q may gain access", group.Name)
		change = fmt.Sprintf("The group's role is %q, and its new role_id is known only after apply. Suppose that it is the new role %q.", oldRole.Name, newRole.Name)
	}
	who := "Its members then gain"
	if areMembersKnown {
		who = "The group now has " + access.Count(len(members), "member") + ". Its members then gain"
	}
	at.AddWarning(diags, access.Problemf(summary, "%s %s:\n\n  - %s\n\nThe provider's review command shows who gains what.",
		change, who, strings.Join(gains, "\n  - ")))
}

// plannedRole returns the role that a reference means, as the plan will leave it. If the reference is
// an unknown ID and the plan creates exactly one role, it returns that role, but not as certain.
// The role has no grants if it cannot be determined.
func (r *groupResource) plannedRole(ctx context.Context, reference base.PlannedReference) (role base.PlannedRecord, isCertain bool) {
	shared := &r.Client.Shared
	if reference.Target != 0 {
		role, _ = shared.PlannedByID(access.RoleKind, reference.Target)
		if role.Grants == nil {
			stored, _ := r.Client.Roles.Get(ctx, reference.Target) // A warning is not worth failing a plan for.
			role = base.PlannedRecord{ID: stored.ID, Name: stored.Name, Grants: stored.Grants}
		}
		return role, true
	}
	if reference.UsesName() {
		return shared.PlannedByName(access.RoleKind, reference.Name.ValueString())
	}

	newRoles := slices.DeleteFunc(shared.Planned(access.RoleKind), func(planned base.PlannedRecord) bool { return planned.ID != 0 })
	if len(newRoles) != 1 {
		return base.PlannedRecord{}, false
	}
	return newRoles[0], false
}

// warnOfIneffectiveRestrictions warns of a restriction that has, for example, the name of a device group
// in place of its ID, or the ID of the root group. It does not quote the value, which may be sensitive.
func warnOfIneffectiveRestrictions(diags *diag.Diagnostics, properties access.Properties) {
	for _, name := range properties.Names() {
		value := properties[name]
		attribute := path.Root("properties").AtMapKey(name)
		switch {
		case value == "" || !access.TakesID(name):
			// The value is unknown, or may be any text.
		case !access.IsID(strings.TrimSpace(value)):
			diags.AddAttributeWarning(attribute, "Restriction is not an ID",
				fmt.Sprintf("%s takes an ID, which is a whole number, and this value is not one. The server may refuse it, or store it and restrict nothing. "+
					"Look the ID up in the web interface.", name))
		case !properties.Restricts(name):
			diags.AddAttributeWarning(attribute, "Restriction may restrict nothing",
				fmt.Sprintf("%s restricts only with the ID of a group below the root. The root has the ID 1 and contains everything, "+
					"and Oracle does not say what 0 means. Look the ID up in the web interface, or leave the property out.", name))
		}
	}
}
