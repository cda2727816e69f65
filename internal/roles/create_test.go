package roles_test

import (
	"context"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/session"
)

func TestCreate_MakesNoDuplicateInAnyDialect(t *testing.T) {
	testbed.EachDialect(t, 10, func(t *testing.T, dialect dialects.Dialect) {
		bed := testbed.New(t, dialect...)
		run := bed.NewRun()
		_, err := run.Roles.Create(t.Context(), role("PUBLISHER", nil))
		testbed.Fails(t, err, `"Publisher"`, `import {`, `id = "5"`)
		_, _, err = run.Roles.Update(t.Context(), access.Role{ID: 2, Name: "Anonymous"}, access.Role{ID: 2, Name: "publisher"})
		testbed.Fails(t, err, `id = "5"`)
		testbed.Equal(t, "writes", bed.Writes(), 0)

		var created atomic.Int32
		inParallel(t, 6, func(i int) error {
			if _, err := run.Roles.Create(t.Context(), role([]string{"Twin", "twin"}[i%2], nil)); err == nil {
				created.Add(1)
			}
			return nil
		})
		testbed.Equal(t, "created", []int{int(created.Load()), bed.Writes()}, []int{1, 1})

		run = bed.NewRun()
		_, err = run.Roles.Delete(t.Context(), access.Ref{ID: 6})
		testbed.Must(t, err)
		_, err = run.Roles.Create(t.Context(), role("Twin", nil))
		testbed.Must(t, err)
	})
}

func TestCreate_RecoversFromALostReply(t *testing.T) {
	for fault, c := range map[string]struct {
		posts, roles int
		says         string
	}{
		"effect=drop,after,times=1":            {1, 1, ""},
		"effect=page,after,times=1":            {1, 1, ""},
		"effect=page,status=504,after,times=1": {1, 1, ""},
		"effect=hang,after,times=1":            {1, 1, ""},
		"effect=drop,times=2":                  {3, 1, ""},
		"status=429,times=1":                   {2, 1, ""},
		"status=503":                           {3, 0, "busy"},
		"status=500":                           {1, 0, "Injected fault"},
		"status=403":                           {1, 0, "create on AAA/Roles"},
		"effect=hang":                          {1, 0, "may exist"},
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			bed := testbed.New(t, dialects.DuplicatesAccepted)
			bed.Break("method=POST," + fault)
			config := testbed.Config(t, bed.URL)
			if strings.Contains(fault, "hang") {
				config.Timeout = 3 * time.Second
			}
			held, err := session.Open(config).Roles.Create(t.Context(), role("NOC", rows{devices: "r"}))
			if c.says == "" {
				testbed.Must(t, err)
				testbed.Equal(t, "ID", int(held.ID), bed.Role("NOC").ID)
			} else {
				testbed.Fails(t, err, c.says)
			}
			testbed.Equal(t, "posts and roles", []int{bed.Count("POST", sandbox.RolesPath), len(bed.RolesNamed("NOC"))}, []int{c.posts, c.roles})
		})
	}
}

// onCreate is a run whose creates are preceded by a call, counted from one.
func onCreate(bed *testbed.Bed, call func(post int32)) *session.Session {
	var posts atomic.Int32
	return bed.RunThrough(func(r *http.Request) {
		if r.Method == http.MethodPost {
			call(posts.Add(1))
		}
	})
}

func TestCreate_LostReplyAdoptsNoOtherRole(t *testing.T) {
	for name, outside := range map[string]sandbox.Role{
		"a new role with other grants": {Name: "NOC", Grants: rows{devices: "rd"}},
		"an old role, just renamed":    {ID: 2, Name: "NOC", Grants: rows{devices: "r"}},
	} {
		t.Run(name, func(t *testing.T) {
			bed := testbed.New(t, dialects.DuplicatesAccepted)
			bed.Break("method=POST,effect=drop,times=1")
			held, err := onCreate(bed, func(int32) { bed.SaveRole(outside) }).Roles.Create(t.Context(), role("NOC", rows{devices: "r"}))
			testbed.Fails(t, err, "may exist", "import {")
			testbed.Equal(t, "ID", held.ID, 0)
			bed.RequireGrants("NOC", outside.Grants)
		})
	}
}

func TestCreate_RefusalAdoptsNoOtherRole(t *testing.T) {
	bed := testbed.New(t, dialects.Refusal500)
	held, err := onCreate(bed, func(int32) { bed.SaveRole(sandbox.Role{Name: "NOC"}) }).Roles.Create(t.Context(), role("NOC", nil))
	testbed.Fails(t, err, "is taken")
	testbed.Equal(t, "ID", held.ID, 0)
}

func TestCreate_IsNotRepeatedIfTheLookupFails(t *testing.T) {
	bed := testbed.New(t, dialects.DuplicatesAccepted)
	bed.Break("method=POST,effect=drop,after")
	_, err := onCreate(bed, func(int32) { bed.Break("method=GET,status=503") }).Roles.Create(t.Context(), role("NOC", nil))
	testbed.Fails(t, err, "may exist", `id = "NOC"`)
	bed.Role("NOC")
}

func TestCreate_ReportsALateFirstAttempt(t *testing.T) {
	bed := testbed.New(t, dialects.DuplicatesAccepted)
	bed.Break("method=POST,status=504,times=1")
	held, err := onCreate(bed, func(post int32) {
		if post == 2 {
			bed.SaveRole(sandbox.Role{Name: "NOC"})
		}
	}).Roles.Create(t.Context(), role("NOC", nil))
	testbed.Fails(t, err, "under ID 6 as well as ID 7")
	testbed.Equal(t, "ID", held.ID, 7)
}

// interruptedAtCreate returns a run in which the server never answers a create. When that request
// arrives, it calls outside and then interrupts the run, which waits for the reply until its timeout.
func interruptedAtCreate(t *testing.T, bed *testbed.Bed, outside func()) (context.Context, *session.Session) {
	bed.Break("method=POST,effect=hang")
	ctx, interrupt := context.WithCancel(t.Context())
	t.Cleanup(interrupt)
	config := testbed.Config(t, bed.Through(func(r *http.Request) {
		if r.Method == http.MethodPost {
			outside()
			interrupt()
		}
	}))
	config.Timeout = 2 * time.Second
	return ctx, session.Open(config)
}

func TestCreate_KeepsItsRoleAfterAnInterruption(t *testing.T) {
	t.Parallel()
	bed := testbed.New(t)
	ctx, run := interruptedAtCreate(t, bed, func() { bed.SaveRole(sandbox.Role{Name: "NOC"}) })
	held, _ := run.Roles.Create(ctx, role("NOC", nil))
	testbed.Equal(t, "ID", int(held.ID), bed.Role("NOC").ID)
}

func TestCreate_ReturnsTheIDAfterAFailedRead(t *testing.T) {
	bed := testbed.New(t, dialects.WriteReplyNoRows)
	bed.Break("path=" + sandbox.RolePath(6))
	held, err := bed.NewRun().Roles.Create(t.Context(), role("NOC", rows{devices: "r"}))
	testbed.Fails(t, err, "could not be read")
	testbed.Equal(t, "state", held, access.Role{ID: 6, Name: "NOC"})
}

func TestCreate_IgnoresAnOlderRolesIDInTheReply(t *testing.T) {
	bed := testbed.New(t)
	publisher := bed.Role("Publisher")
	bed.Inject(sandbox.Fault{Method: "POST", After: true, Effect: sandbox.Page, Body: `{"success":true,"data":[{"RoleID":5}]}`})
	held, err := bed.NewRun().Roles.Create(t.Context(), access.Role{Name: "NOC"})
	testbed.Must(t, err)
	testbed.Equal(t, "ID", int(held.ID), bed.Role("NOC").ID)
	testbed.Equal(t, "the older role", bed.Role("Publisher"), publisher)
}

func TestCreate_DetectsPaddingFromTheNewRole(t *testing.T) {
	bed := testbed.New(t, dialects.RowsCatalogue)
	for id := 2; id <= 5; id++ {
		bed.RemoveRole(id)
	}
	want := testbed.Grants(sandbox.Grants{"device/Zones": "r"})
	held, err := bed.NewRun().Roles.Create(t.Context(), access.Role{Name: "NOC", Grants: want})
	testbed.Must(t, err)
	testbed.Equal(t, "grants", held.Grants, want)
}

func TestCreate_RefusalIsNotCalledAccepted(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("method=POST,status=400")
	_, roleErr := bed.NewRun().Roles.Create(t.Context(), role("NOC", nil))
	_, groupErr := bed.NewRun().Groups.Create(t.Context(), access.Group{Name: "Night", RoleID: 4})
	for _, err := range []error{roleErr, groupErr} {
		testbed.Fails(t, err, "refused")
		testbed.Omits(t, err.Error(), "accepted")
	}
}

func TestCreate_InterruptedAndUnlistedMayExist(t *testing.T) {
	t.Parallel()
	ctx, run := interruptedAtCreate(t, testbed.New(t), func() {})
	_, err := run.Roles.Create(ctx, role("NOC", nil))
	testbed.Fails(t, err, "may exist")
}
