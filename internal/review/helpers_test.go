package review_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/review"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
	"terraform-provider-unifiedassurance/internal/review/simulate"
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

func newServer() simulate.Server {
	server := simulate.Server{Account: "api"}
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

func change(resourceType, label string, action simulate.Action, before, after values) resourceChange {
	return resourceChange{Address: resourceType + "." + label, Type: resourceType, Action: action, Before: before, After: after}
}

func create(resourceType, label string, after values) resourceChange {
	return change(resourceType, label, simulate.Create, values{}, after)
}

func roleValues(server simulate.Server, id access.ID) values {
	return values{ID: id, Name: server.Roles[id].Name, Grants: server.Roles[id].Grants}
}

func groupValues(server simulate.Server, id access.ID) values {
	group := server.Groups[id]
	return values{ID: id, Name: group.Name, Target: simulate.Reference{ID: group.RoleID}, Properties: group.Properties}
}

func memberValues(server simulate.Server, id access.ID) values {
	user := server.Users[id]
	return values{ID: id, Name: user.Username, Target: simulate.Reference{ID: user.Group}, AssignedGroup: user.Group, Fallback: simulate.Reference{ID: lobby}}
}

func updateRole(server simulate.Server, id access.ID, edit func(*values)) resourceChange {
	after := roleValues(server, id)
	edit(&after)
	return change(access.RoleKind.Resource, fmt.Sprint("r", id), simulate.Update, roleValues(server, id), after)
}

func updateGroup(server simulate.Server, id access.ID, edit func(*values)) resourceChange {
	after := groupValues(server, id)
	edit(&after)
	return change(access.GroupKind.Resource, fmt.Sprint("g", id), simulate.Update, groupValues(server, id), after)
}

func deleteRole(server simulate.Server, id access.ID) resourceChange {
	return change(access.RoleKind.Resource, fmt.Sprint("r", id), simulate.Delete, roleValues(server, id), values{})
}

func deleteGroup(server simulate.Server, id access.ID) resourceChange {
	return change(access.GroupKind.Resource, fmt.Sprint("g", id), simulate.Delete, groupValues(server, id), values{})
}

func deleteMember(server simulate.Server, id access.ID) resourceChange {
	before := memberValues(server, id)
	return change(access.MemberResource, before.Name, simulate.Delete, before, values{})
}

func moveMember(server simulate.Server, id access.ID, to simulate.Reference) resourceChange {
	after := memberValues(server, id)
	after.Target = to
	return change(access.MemberResource, after.Name, simulate.Update, memberValues(server, id), after)
}

// runReview takes the command's flags in one string, such as "-strict AAA/Roles:update".
func runReview(t *testing.T, server simulate.Server, flags string, changes ...resourceChange) reviewreport.Report {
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
	report, err := review.Review(server, newPlan(changes...), options)
	testbed.Must(t, err)
	return report
}

func reasons(findings []reviewreport.Finding) string {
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
