package groups_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// restrictedNight returns the group Night, restricted to one device group.
func restrictedNight(deviceGroupID string) access.Group {
	group := night
	group.Properties = access.Properties{"RestrictiveDeviceGroupID": deviceGroupID}
	return group
}

func TestUpdate_SendsNothingIfThePropertiesCannotBeListed(t *testing.T) {
	bed := testbed.New(t)
	bed.AddGroup("Night", 4)
	bed.Break("effect=page,path=" + sandbox.PropertiesPath)

	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, restrictedNight("4"))

	testbed.Fails(t, err, sandbox.PropertiesPath)
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_DoesNotChangePropertiesOfAnUnknownShape(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: `{"Restriction": 7}`})

	_, _, err := bed.NewRun().Groups.Update(t.Context(), night, restrictedNight("4"))

	testbed.Fails(t, err, "a shape that the provider does not know")
	testbed.Equal(t, "writes", bed.Writes(), 0)
}

func TestUpdate_DoesNotSendBackAReadFromBeforeTheGroupWasRestricted(t *testing.T) {
	bed := testbed.New(t)
	bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 4, Properties: restriction})
	unrestrictedRead := staleNight("")
	unrestrictedRead.Times = 1
	bed.Inject(unrestrictedRead)
	prior := restrictedNight("007")

	// This update keeps the name. A rename would list the groups, and that list would reveal the stale
	// read even if the comparison with the prior state were missing.
	_, _, err := bed.NewRun().Groups.Update(t.Context(), prior, access.Group{Name: "Night", RoleID: 5})

	testbed.Must(t, err)
	testbed.Equal(t, "restrictions", bed.Group("Night").Restrictions(), map[string]string(prior.Properties))
}

func TestGet_ReadsTheRestrictionsThatAListLeavesOut(t *testing.T) {
	bed := testbed.New(t, dialects.ListPropertiesEmpty)
	furnish(bed)
	run := bed.NewRun()
	id, err := run.Names(access.GroupKind).Find(t.Context(), "Night")
	testbed.Must(t, err)

	group, err := run.Groups.Get(t.Context(), id)

	testbed.Must(t, err)
	testbed.Equal(t, "properties", group.Properties, access.Properties{"RestrictiveDeviceGroupID": "007"})
}

func TestGet_ReadsANewGroupWhoseReplyHadNoProperties(t *testing.T) {
	bed := testbed.New(t)
	bed.Inject(sandbox.Fault{Effect: sandbox.Page, Method: "POST", After: true,
		Body: `{"success": true, "data": [{"UserGroupID": 4, "UserGroupName": "Night", "RoleID": 4, "RoleName": "Operator"}]}`})
	store := bed.NewRun().Groups
	created, err := store.Create(t.Context(), night)
	testbed.Must(t, err)

	group, err := store.Get(t.Context(), created.ID)

	testbed.Must(t, err)
	testbed.Equal(t, "properties", group.Properties, access.Properties{})
}
