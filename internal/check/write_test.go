package check_test

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
)

// leavesNothingUnnamed demands that the site's own records are as they were, and that the report names every other.
func leavesNothingUnnamed(t *testing.T, bed *testbed.Bed, before testbed.Contents, r report) (left int) {
	t.Helper()
	after := bed.Contents()
	_, verdicts, _ := strings.Cut(r.text, "-group-renamed")
	named := func(name string) {
		left++
		r.fails(t)
		testbed.Says(t, verdicts, regexp.MustCompile(`terraform-check-\w+`).FindString(name), "web interface")
	}
	for _, role := range after.Roles[len(before.Roles):] {
		named(role.Name)
	}
	for _, group := range after.Groups[len(before.Groups):] {
		named(group.Name)
	}
	after.Roles, after.Groups = after.Roles[:len(before.Roles)], after.Groups[:len(before.Groups)]
	testbed.Equal(t, "the site's own", after, before)
	return left
}

func TestWrite_TouchesOnlyItsOwnRecords(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t, testbed.Awkward()...)
	bed.AddGroup("terraform-check-of-another-run-group", bed.SaveRole(sandbox.Role{Name: "terraform-check-of-another-run-role"}))
	before := bed.Contents()
	url := bed.Through(func(*http.Request) {
		for _, role := range bed.Roles()[len(before.Roles):] {
			for key, letters := range role.Grants {
				if key != "AAA/Preferences" && key != "AAA/AuthTypes" || letters != "r" && letters != "" {
					t.Errorf("%s was granted on %s", letters, key)
				}
			}
		}
	})
	r := runCheck(t.Context(), url, true, nil).passes(t, "ok create role", "ok update role", "ok create group", "ok update group", "ok delete group", "ok delete role")
	announcement, _, _ := strings.Cut(r.text, "ok    create role")
	for _, request := range bed.TakeRequests() {
		if request.Body != "" {
			testbed.Says(t, announcement, regexp.MustCompile(`"(?:Role|UserGroup)Name":"(terraform-check-[^"]+)"`).FindStringSubmatch(request.Body)[1])
		}
	}
	testbed.Equal(t, "contents", bed.Contents(), before)
}

func TestWrite_EachRequestFailsInTurn(t *testing.T) {
	t.Parallel()
	for name, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": testbed.Awkward()} {
		bed := testbed.New(t, dialect...)
		writing(t, bed)
		requests := bed.TakeRequests()
		firstWrite := slices.IndexFunc(requests, func(r sandbox.Request) bool { return r.Method != http.MethodGet })
		faults := []string{"effect=drop,times=1", "status=503"}
		if dialect == nil {
			// The awkward dialect takes many more requests, so it gets only one passing failure and one that lasts.
			faults = append(faults, "effect=page,times=1", "status=500,times=1", "status=401")
		}
		for _, fault := range faults {
			t.Run(name+"/"+fault, func(t *testing.T) {
				t.Parallel()
				for position := firstWrite; position < len(requests); position++ {
					for _, after := range slices.Compact([]bool{false, requests[position].Method != http.MethodGet}) {
						bed := testbed.New(t, dialect...)
						before := bed.Contents()
						bed.Break(fmt.Sprintf("%s,skip=%d,after=%t", fault, position, after))
						r := writing(t, bed)
						left := leavesNothingUnnamed(t, bed, before, r)
						if left > 0 && strings.Contains(fault, "times=1") {
							t.Fatalf("one failure, at %d, left %d records:\n%s", position, left, r.text)
						}
					}
				}
			})
		}
	}
}

func TestWrite_CtrlCAtEachRequest(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t, dialects.WriteReplyNone, dialects.DuplicatesAccepted)
	before := bed.Contents()
	writing(t, bed)
	for position := range bed.TakeRequests() {
		ctx, interrupt := context.WithCancel(t.Context())
		var seen, lateCreates atomic.Int32
		r := runCheck(ctx, bed.Through(func(r *http.Request) {
			if ctx.Err() != nil && r.Method == http.MethodPost {
				lateCreates.Add(1)
			}
			if int(seen.Add(1)) > position {
				interrupt()
			}
		}), true, nil)
		interrupt()
		r.fails(t, "FAIL interrupted")
		testbed.Equal(t, "contents after\n"+r.text, bed.Contents(), before)
		testbed.Equal(t, "no step begins after Ctrl-C", lateCreates.Load() <= 1, true)
	}
}

func TestWrite_CreatesNothingThatItCannotDelete(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	before := bed.Contents()
	bed.Break("method=DELETE,status=403")
	writing(t, bed).fails(t, "needs delete on AAA/Roles", "Nothing was created")
	bed.ClearFaults()
	bed.Break("status=500,path=" + sandbox.UserGroupsPath)
	writing(t, bed).fails(t, "Nothing was created")
	bed.ClearFaults()

	for _, c := range []struct {
		status     int
		body, says string
	}{
		{403, `{"success":false}`, "needs delete on AAA/UserGroups"},
		{501, "", "-group-delete missing"},
		{404, "<h1>Not Found</h1>", "-group-delete missing"},
		{404, `{"success":false,"message":"No route"}`, "-group-delete missing"},
	} {
		runCheck(t.Context(), answering(t, bed, "DELETE .*Groups", c.status, c.body), true, nil).passes(t, "warn create group", c.says)
	}
	testbed.Equal(t, "groups created", bed.Count("POST", sandbox.UserGroupsPath), 0)
	bed.Break("method=POST,status=403,path=" + sandbox.UserGroupsPath)
	writing(t, bed).passes(t, "warn create group", "needs create on AAA/UserGroups")
	testbed.Equal(t, "contents", bed.Contents(), before)
}

func TestWrite_DoesNotProbeDeleteWithATakenID(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SaveRole(sandbox.Role{ID: math.MaxInt32, Name: "Last"})
	bed.Break("method=POST,status=403")
	writing(t, bed).fails(t, "needs create on AAA/Roles")
	bed.Role("Last")
}

func TestCleanUp_NamesWhatIsLeft(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	r := runCheck(t.Context(), bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPost && r.URL.Path == sandbox.UserGroupsPath {
			bed.AddGroup("Quokkas", 6)
		}
	}), true, nil)
	r.fails(t, fmt.Sprintf("Role is in use. May be left behind: the role %q (ID 6)", bed.Roles()[5].Name))
	testbed.Omits(t, r.text, "Quokkas")
}

func TestCleanUp_NamesACreateWithoutAReply(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.Break("method=POST,effect=hang")
	runCheck(t.Context(), bed.URL, true, settings.Values{settings.RequestTimeout: "1s"}).fails(t, "-role is not listed, but the server may still create it")
	bed.ClearFaults()
	bed.Break("method=POST,effect=hang,skip=1,times=1")
	runCheck(t.Context(), bed.URL, true, settings.Values{settings.RequestTimeout: "1s"}).fails(t, "-ROLE is not listed")
}

func TestCleanUp_DoesNotTrustAnIDFromAReply(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	before := bed.Contents()
	url := answering(t, bed, "POST", 200, `{"success":true,"data":[{"RoleID":5}]}`)
	r := runCheck(t.Context(), url, true, nil).fails(t, "Role may exist")
	testbed.Equal(t, "contents", bed.Contents(), before)
	testbed.Omits(t, r.text, "Publisher")
}

func TestCleanUp_LeavesARenamedRecordAlone(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	r := runCheck(t.Context(), bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPost && r.URL.Path == sandbox.UserGroupsPath {
			bed.SaveRole(sandbox.Role{ID: 6, Name: "Zanzibar"})
		}
	}), true, nil).fails(t, "was not touched")
	bed.Role("Zanzibar")
	testbed.Omits(t, r.text, "Zanzibar")
}

func TestCleanUp_RoleAndGroupShareAnID(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.SaveGroup(sandbox.Group{ID: 5, Name: "Fifth", RoleID: 1})
	before := bed.Contents()
	url := bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPut && r.URL.Path == sandbox.GroupPath(6) {
			bed.Break("effect=page,path=" + sandbox.RolesPath)
		}
	})
	runCheck(t.Context(), url, true, nil).fails(t, `-role" (ID 6)`, "any role whose name begins with terraform-check-")
	testbed.Equal(t, "contents", bed.Contents(), before)
}

func TestCleanUp_DoesNotRepeatAFailedLogin(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	var refused atomic.Int32
	r := runCheck(t.Context(), bed.Through(func(*http.Request) {
		if len(bed.Roles()) > 5 {
			bed.Break("status=401")
			refused.Add(1)
		}
	}), true, nil).fails(t, "May be left behind: the role", "401")
	testbed.Equal(t, "failed logins: the trial's and the clean-up's", refused.Load(), 2)
	testbed.Omits(t, r.text, "has another name")
}

func TestCleanUp_DeleteRouteOnlySeemedToExist(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	bed.Break("method=DELETE,status=405,path=" + sandbox.GroupPath(4))
	writing(t, bed).fails(t, "May be left behind: the user group", "-group-delete missing")
}

func TestCleanUp_RemovesAGroupWhoseIDWasNeverSeen(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t, dialects.WriteReplyNone)
	before := bed.Contents()
	runCheck(t.Context(), bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPost && r.URL.Path == sandbox.UserGroupsPath {
			bed.Break("method=GET,effect=page,times=3,path=" + sandbox.UserGroupsPath)
		}
	}), true, nil).fails(t, "User group may exist", "ok delete group")
	testbed.Equal(t, "contents", bed.Contents(), before)
}
