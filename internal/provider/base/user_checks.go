package base

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
)

// ClaimUsers fails the plan if another resource manages one of the users.
func (c *Client) ClaimUsers(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, attribute path.Path, users []access.User) {
	subjects := make([]string, len(users))
	for i, user := range users {
		subjects[i] = "user " + user.ID.String()
	}
	taken := c.Shared.Claim(ctx, req, resp, subjects...)
	if len(taken) == 0 {
		return
	}

	slices.Sort(taken)
	var usernames []string
	for i, user := range users {
		_, isTaken := slices.BinarySearch(taken, subjects[i])
		if isTaken {
			usernames = append(usernames, user.Username)
		}
	}
	resp.Diagnostics.AddAttributeError(attribute, "Two resources for one user",
		fmt.Sprintf("Another %s or %s also lists %s. A user has only one primary group, so list each user in only one resource.",
			access.MembershipsResource, access.MemberResource, access.JoinQuoted(usernames)))
}

// WarnOfMove adds the warnings about a plan that moves a user. The destination is zero if it is a new
// group, or not known yet.
func (c *Client) WarnOfMove(ctx context.Context, diags *diag.Diagnostics, user access.User, destination access.ID) {
	if c.Groups.IsOwnAccount(user.Username) {
		diags.AddWarning("This may lock the provider out",
			fmt.Sprintf("%q is the provider's own account. If the plan moves it to a user group whose role lacks what the provider needs, "+
				"the provider cannot undo the move. Check that the role has %s.", user.Username, access.DescribeProviderNeeds()))
	}
	if user.ID == 0 || destination == 0 {
		return
	}

	listed, _ := c.Groups.GetUser(ctx, user.ID) // A warning is not worth failing a plan for.
	if slices.Contains(listed.Subgroups, destination) {
		// The summary has the username, because Terraform shows only one of several warnings with the same summary.
		diags.AddWarning(fmt.Sprintf("User %q would get a subgroup as their primary group", user.Username),
			fmt.Sprintf("The plan moves %q to user group %d, which is one of their subgroups. Oracle forbids that, so the server may refuse the move. "+
				"Take the subgroup off the user in the web interface before you apply.", user.Username, destination))
	}
}
