package review_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// The IDs of the records in newServer. Each group holds the role that has the same ID.
const (
	administrators access.ID = 1
	operators      access.ID = 2
	lobby          access.ID = 3

	ana access.ID = 1
	bo  access.ID = 2
)

const deviceGroup = "RestrictiveDeviceGroupID"

type rows = sandbox.Grants

func newServer() review.Snapshot {
	server := review.Snapshot{Account: "api"}
	server.Snapshot = access.Snapshot{
		Offers: testbed.Grants(rows{"global/SUPER": "", "AAA/Roles": "crud", "device/Devices": "crudx", "device/Zones": "crud"}),
		Roles: map[access.ID]access.Role{
			administrators: {ID: administrators, Name: "Administrator", Grants: testbed.Grants(rows{"global/SUPER": "", "AAA/Roles": "crud", "device/Devices": "crudx"})},
			operators:      {ID: operators, Name: "Operator", Grants: testbed.Grants(rows{"device/Devices": "r"})},
			lobby:          {ID: lobby, Name: "No Access", Grants: access.Grants{}},
		},
		Groups: map[access.ID]access.Group{
			administrators: {ID: administrators, Name: "Administrators", RoleID: administrators, Properties: access.Properties{}},
			operators:      {ID: operators, Name: "Operators", RoleID: operators, Properties: access.Properties{deviceGroup: "4"}},
			lobby:          {ID: lobby, Name: "Lobby", RoleID: lobby, Properties: access.Properties{}},
		},
		Users: map[access.ID]access.User{
			ana: {ID: ana, Username: "ana", Group: operators},
			bo:  {ID: bo, Username: "bo", Group: operators, Enabled: new(false)},
		},
	}
	return server
}

func change(resourceType, label string, action review.Action, before, after review.Values) review.ResourceChange {
	return review.ResourceChange{Address: resourceType + "." + label, Type: resourceType, Action: action, Before: before, After: after}
}

func create(resourceType, label string, after review.Values) review.ResourceChange {
	return change(resourceType, label, review.Create, review.Values{}, after)
}

func roleValues(server review.Snapshot, id access.ID) review.Values {
	return review.Values{ID: id, Name: server.Roles[id].Name, Grants: server.Roles[id].Grants}
}

func groupValues(server review.Snapshot, id access.ID) review.Values {
	group := server.Groups[id]
	return review.Values{ID: id, Name: group.Name, Target: review.Reference{ID: group.RoleID}, Properties: group.Properties}
}

func memberValues(server review.Snapshot, id access.ID) review.Values {
	user := server.Users[id]
	return review.Values{ID: id, Name: user.Username, Target: review.Reference{ID: user.Group}, AssignedGroup: user.Group, Fallback: review.Reference{ID: lobby}}
}

func updateRole(server review.Snapshot, id access.ID, edit func(*review.Values)) review.ResourceChange {
	after := roleValues(server, id)
	edit(&after)
	return change(access.RoleKind.Resource, fmt.Sprint("r", id), review.Update, roleValues(server, id), after)
}

func updateGroup(server review.Snapshot, id access.ID, edit func(*review.Values)) review.ResourceChange {
	after := groupValues(server, id)
	edit(&after)
	return change(access.GroupKind.Resource, fmt.Sprint("g", id), review.Update, groupValues(server, id), after)
}

func deleteRole(server review.Snapshot, id access.ID) review.ResourceChange {
	return change(access.RoleKind.Resource, fmt.Sprint("r", id), review.Delete, roleValues(server, id), review.Values{})
}

func deleteGroup(server review.Snapshot, id access.ID) review.ResourceChange {
	return change(access.GroupKind.Resource, fmt.Sprint("g", id), review.Delete, groupValues(server, id), review.Values{})
}

func deleteMember(server review.Snapshot, id access.ID) review.ResourceChange {
	before := memberValues(server, id)
	return change(access.MemberResource, before.Name, review.Delete, before, review.Values{})
}

func moveMember(server review.Snapshot, id access.ID, to review.Reference) review.ResourceChange {
	after := memberValues(server, id)
	after.Target = to
	return change(access.MemberResource, after.Name, review.Update, memberValues(server, id), after)
}

// runReview takes the command's flags in one string, such as "-strict AAA/Roles:update".
func runReview(t *testing.T, server review.Snapshot, flags string, changes ...review.ResourceChange) review.Report {
	t.Helper()
	var options review.Options
	for _, flag := range strings.Fields(flags) {
		if flag == "-strict" {
			options.Strict = true
			continue
		}
		pattern, err := policy.ParsePattern(flag)
		testbed.Must(t, err)
		options.Forbidden = append(options.Forbidden, pattern)
	}
	report, err := review.Review(server, review.Plan{Changes: changes}, options)
	testbed.Must(t, err)
	return report
}

func reasons(findings []review.Finding) string {
	var text strings.Builder
	for _, finding := range findings {
		text.WriteString(finding.Reason + "\n")
	}
	return text.String()
}

// after returns the prerequisites of a reference whose expression depends on these resources.
func after(addresses ...string) map[string]bool {
	set := map[string]bool{}
	for _, address := range addresses {
		set[address] = true
	}
	return set
}
