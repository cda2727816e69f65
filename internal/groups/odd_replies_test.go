package groups_test

import (
	"net/http"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// showing makes the read before a write show one record, and the read after it another.
func showing(bed *testbed.Bed, before, after string) {
	for i, rest := range []string{`"UserGroupName":"Night","RoleID":4,` + before, `"UserGroupName":"Late","RoleID":5,` + after} {
		bed.Inject(sandbox.Fault{Method: "GET", Path: sandbox.GroupPath(4), Skip: i, Times: 1, Effect: sandbox.Page,
			Body: `{"success":true,"data":[{"UserGroupID":4,"Users":[],` + rest + `}]}`})
	}
}

func TestUpdate_WhatCountsAsALoss(t *testing.T) {
	const none = `"Preferences":[],"Properties":`
	for _, c := range []struct{ before, after, says string }{
		{none + `null`, none + `[]`, ""},
		{none + `[],"Note":"","RoleNote":"x"`, none + `[]`, ""},
		{none + `[{"PropertyID":1,"Description":"a","Required":true}]`, none + `[{"PropertyID":"1","Description":"b"}]`, ""},
		{none + `{"Restriction":4}`, none + `[]`, `the property {"Restriction":4}`},
		{none + `[4]`, none + `[{}]`, "the property 4"},
		{none + `[{"PropertyID":1}]`, `"Preferences":[]`, "could not be read"},
	} {
		bed := testbed.New(t)
		showing(bed, c.before, c.after)
		bed.Inject(sandbox.Fault{Method: "PUT", Effect: sandbox.Page, Body: `{"success":true}`})
		_, _, err := bed.NewRun().Groups.Update(t.Context(), night, moved)
		if c.says == "" {
			testbed.Must(t, err)
		} else {
			testbed.Fails(t, err, c.says)
		}
		for _, request := range bed.TakeRequests() {
			testbed.Omits(t, request.Body, "null")
		}
	}
}

func TestUpdate_RefusalIsAFailureAndStateIsTrue(t *testing.T) {
	for fault, name := range map[string]string{"status=400,after": "Late", "effect=drop": "Night"} {
		bed := testbed.New(t)
		furnish(bed)
		bed.Break("method=PUT," + fault)
		held, _, err := bed.NewRun().Groups.Update(t.Context(), night, moved)
		testbed.Fails(t, err, "PUT /api/AAA/UserGroups/4")
		testbed.Equal(t, "the name in state", held.Name, bed.Group(name).Name)
	}
}

func TestUpdate_StateFollowsAnAcceptedWriteUnlessTheGroupIsGone(t *testing.T) {
	for says, after := range map[string]func(*testbed.Bed){
		"could not be read": func(bed *testbed.Bed) { bed.Break("status=503") },
		"no longer has it":  func(bed *testbed.Bed) { bed.RemoveGroup(4) },
	} {
		bed := testbed.New(t)
		furnish(bed)
		held, _, err := bed.RunThrough(func(*http.Request) {
			if bed.Count("PUT", sandbox.GroupPath(4)) > 0 {
				after(bed)
			}
		}).Groups.Update(t.Context(), night, moved)
		testbed.Fails(t, err, says)
		testbed.Equal(t, "the role in state", held.RoleID, map[string]access.ID{"could not be read": moved.RoleID}[says])
	}
}

func TestDelete_RecognizesEachFormOfAMissingRoute(t *testing.T) {
	for _, status := range []string{"404", "501"} {
		bed := testbed.New(t)
		bed.Break("method=DELETE,status=" + status)
		testbed.Fails(t, bed.NewRun().Groups.Delete(t.Context(), access.Ref{ID: access.ID(bed.AddGroup("Night", 4))}), "no route that deletes")
	}
}
