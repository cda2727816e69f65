package base

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-unifiedassurance/internal/access"
)

// The same ID means different records on different servers. So each resource keeps, in private state,
// the server and the name under which it last saw the record that it writes. For a single grant that
// record is the role, and for a member it is the fallback group.
const lastSeenKey = "seen"

// LastSeen is the name that a record had on a server. Its JSON is part of the released state format.
type LastSeen struct {
	Server string `json:"server"`
	Name   string `json:"name"`
	// Former is what was seen before the server and the name both changed at once.
	// It is kept until an update shows that the user accepts the new record.
	Former *LastSeen `json:"former,omitempty"`
	// NamesForDestroy has the names that the plan of a destroy read, by the noun of their kind.
	NamesForDestroy map[string]string `json:"names_for_destroy,omitempty"`
}

// GetLastSeen returns the zero value if the state has recorded nothing.
func GetLastSeen(ctx context.Context, private Private) LastSeen {
	return GetPrivate[LastSeen](ctx, private, lastSeenKey)
}

// SaveLastSeen records the name of the record that a create or an update has written.
func (c *Client) SaveLastSeen(ctx context.Context, diags *diag.Diagnostics, private Private, name string) {
	setPrivate(ctx, diags, private, lastSeenKey, LastSeen{Server: c.Address, Name: name})
	diags.Append(private.SetKey(ctx, formerNameKey, nil)...)
}

// RefreshLastSeen records the name that a refresh has read. It warns if both the server and the name
// have changed. Either one alone is ordinary: a new tunnel, or a rename in the web interface.
func (c *Client) RefreshLastSeen(ctx context.Context, resp *resource.ReadResponse, kind access.Kind, current access.Ref) {
	last := GetLastSeen(ctx, resp.Private)
	seen := LastSeen{Server: c.Address, Name: current.Name, Former: last.Former}
	isBackToFormer := last.Former != nil && access.SameText(last.Former.Name, current.Name)
	bothChanged := last.Name != "" && last.Server != seen.Server && !access.SameText(last.Name, current.Name)
	if isBackToFormer {
		seen.Former = nil
	} else if last.Former == nil && bothChanged {
		seen.Former = &LastSeen{Server: last.Server, Name: last.Name}
		c.warnOfOtherServer(&resp.Diagnostics, kind, current.ID, seen)
	}
	setPrivate(ctx, &resp.Diagnostics, resp.Private, lastSeenKey, seen)
}

// RepeatServerWarning repeats the warning of RefreshLastSeen in every plan that changes the resource.
// The refresh that found the problem may have been in an earlier run, or its warnings may have been
// dropped, as they are by terraform destroy.
func (c *Client) RepeatServerWarning(ctx context.Context, resp *resource.ModifyPlanResponse, kind access.Kind, id access.ID) {
	seen := GetLastSeen(ctx, resp.Private)
	if seen.Former != nil && id != 0 {
		c.warnOfOtherServer(&resp.Diagnostics, kind, id, seen)
	}
}

func (c *Client) warnOfOtherServer(diags *diag.Diagnostics, kind access.Kind, id access.ID, seen LastSeen) {
	AddWarning(diags, c.Shared.FirstTime(access.Problemf("This may be another server's "+kind.Noun,
		"State had %s %d as %q on %s. On %s that ID is %q, and an apply would change or destroy that %[1]s. "+
			"Check the endpoint. If the new endpoint is right, take this resource out of state with terraform state rm, and import what it should manage.",
		kind.Noun, id, seen.Former.Name, seen.Former.Server, seen.Server, seen.Name)))
}

// SaveNameForDestroy passes a name that the plan of a destroy has read from the server on to its apply.
//
// Terraform 1.9.3 to 1.11 plan the destroy of a removed resource before they refresh it, and apply it
// from that old state. If the record has been renamed since the last apply, the name in state would
// make the provider refuse the right record.
//
// The name in state still counts if the plan could not read one, or if the state comes from another server.
func (c *Client) SaveNameForDestroy(ctx context.Context, resp *resource.ModifyPlanResponse, kind access.Kind, name string) {
	seen := GetLastSeen(ctx, resp.Private)
	if name == "" || seen.Server != c.Address {
		return
	}
	if seen.NamesForDestroy == nil {
		seen.NamesForDestroy = map[string]string{}
	}
	seen.NamesForDestroy[kind.Noun] = name
	setPrivate(ctx, &resp.Diagnostics, resp.Private, lastSeenKey, seen)
}

// NameForDestroy returns the name that SaveNameForDestroy saved or, if there is none, nameInState.
func NameForDestroy(ctx context.Context, private Private, kind access.Kind, nameInState string) string {
	return cmp.Or(GetLastSeen(ctx, private).NamesForDestroy[kind.Noun], nameInState)
}
