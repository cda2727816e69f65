package session_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/moves"
	"terraform-provider-unifiedassurance/internal/roles"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

// cells is a server as facts that a plan or an outside edit can each change alone.
type cells map[string]string

func cellsOf(bed *testbed.Bed) cells {
	role, group := bed.Roles()[5], bed.Groups()[3]
	c := cells{"role name": role.Name, "group name": group.Name, "group role": strconv.Itoa(group.RoleID)}
	for _, key := range []string{devices, zones, rolesKey} {
		for _, letter := range "ru" {
			c[key+string(letter)] = strconv.FormatBool(strings.ContainsRune(role.Grants[key], letter))
		}
	}
	for _, name := range sandbox.PropertyNames {
		c[name] = group.Restrictions()[name]
	}
	for _, user := range bed.Users() {
		c[user.Username] = strconv.Itoa(user.Group)
	}
	return c
}

// outsideEdits touch only cells that no plan of the test changes.
var outsideEdits = []func(*testbed.Bed){
	func(*testbed.Bed) {},
	func(bed *testbed.Bed) { role := bed.Roles()[5]; delete(role.Grants, rolesKey); bed.SaveRole(role) },
	func(bed *testbed.Bed) { bed.SaveUser(sandbox.User{ID: 4, Username: "owl", Group: 2}) },
	func(bed *testbed.Bed) {
		group := bed.Groups()[3]
		values := group.Restrictions()
		values[sandbox.PropertyNames[2]] = "9"
		group.Properties = sandbox.Restricted(values)
		bed.SaveGroup(group)
	},
}

// drawStep is one resource's change, and the cells that its plan shows.
func drawStep(t *rapid.T, kind int) (shown cells, apply func(*session.Session) error) {
	letters := rapid.SampledFrom([]string{"r", "u", "ru"}).Draw(t, "flags")
	flags := func(key string) cells {
		return cells{key + "r": strconv.FormatBool(strings.Contains(letters, "r")), key + "u": strconv.FormatBool(strings.Contains(letters, "u"))}
	}
	switch kind {
	case 0:
		prior := access.Role{ID: 6, Name: "NOC", Grants: testbed.Grants(sandbox.Grants{devices: "r", rolesKey: "ru"})}
		plan := access.Role{Name: rapid.SampledFrom([]string{"NOC", "Ops"}).Draw(t, "name"), Grants: testbed.Grants(sandbox.Grants{devices: letters, rolesKey: "ru"})}
		shown = flags(devices)
		shown["role name"] = plan.Name
		return shown, func(run *session.Session) error { _, _, err := run.Roles.Update(t.Context(), prior, plan); return err }
	case 1:
		return flags(zones), func(run *session.Session) error {
			return run.Roles.AddGrant(t.Context(), roles.SingleGrant{GrantID: access.GrantID{Role: 6, Key: zones}, Flags: testbed.Grant(letters)}).Err
		}
	case 2:
		prior := access.Group{ID: 4, Name: "Night", RoleID: 6, Properties: access.Properties{deviceGroup: "4"}}
		value := rapid.SampledFrom([]string{"", "4", "007"}).Draw(t, "restriction")
		plan := access.Group{
			Name: rapid.SampledFrom([]string{"Night", "Late"}).Draw(t, "name"), RoleID: access.ID(rapid.IntRange(5, 6).Draw(t, "role")),
			Properties: prior.Properties.Apply(access.Properties{deviceGroup: value}),
		}
		return cells{"group name": plan.Name, "group role": plan.RoleID.String(), deviceGroup: value},
			func(run *session.Session) error { _, _, err := run.Groups.Update(t.Context(), prior, plan); return err }
	}
	return cells{"operator": "4"}, func(run *session.Session) error {
		return run.Groups.MoveShared(t.Context(), moves.Intent{User: access.User{ID: 3}, To: access.Ref{ID: 4}}).Err
	}
}

func TestSession_ChangesOnlyWhatWasPlannedUnderAnyFault(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bed := testbed.New(t, testbed.DrawDialect(t)...)
		bed.SaveRole(sandbox.Role{Name: "NOC", Grants: sandbox.Grants{devices: "r", rolesKey: "ru"}})
		bed.SaveGroup(sandbox.Group{Name: "Night", RoleID: 6, Properties: sandbox.Restricted(map[string]string{deviceGroup: "4"})})
		bed.SaveUser(sandbox.User{Username: "owl", Group: 4})
		outside, outsideAt := rapid.SampledFrom(outsideEdits).Draw(t, "outside edit"), rapid.IntRange(0, 20).Draw(t, "its request")
		faultAt := rapid.IntRange(0, 20).Draw(t, "the fault's request")
		fault := rapid.SampledFrom([]string{"status=503", "status=500", "effect=drop", "effect=drop,after", "effect=cut,after", "effect=page"}).Draw(t, "fault")
		bed.Break(fmt.Sprintf("%s,skip=%d,times=1", fault, faultAt))

		var mu sync.Mutex
		model, requests := cellsOf(bed), 0
		run := bed.RunThrough(func(r *http.Request) {
			mu.Lock()
			defer mu.Unlock()
			// No client can keep an edit that comes between its last read of a record and its write.
			isRecordRead := r.Method == http.MethodGet && (r.URL.Path == sandbox.RolePath(6) || r.URL.Path == sandbox.GroupPath(4))
			isUnheardWrite := r.Method == http.MethodPut && requests == faultAt && !strings.Contains(fault, "after")
			requests++
			if outside != nil && requests > outsideAt && (isRecordRead || isUnheardWrite) {
				before := cellsOf(bed)
				outside(bed)
				for cell, value := range cellsOf(bed) {
					if before[cell] != value {
						model[cell] = value
					}
				}
				outside = nil
			}
		})
		for _, kind := range rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "order") {
			shown, apply := drawStep(t, kind)
			err := apply(run)
			mu.Lock()
			now := cellsOf(bed)
			for cell, value := range shown {
				if err == nil || now[cell] == value {
					model[cell] = value
				}
			}
			mu.Unlock()
			testbed.Equal(t, fmt.Sprint("the server after step ", kind, " and ", err), now, model)
		}
	})
}
