package provider_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// sweep is one change of one resource, from the configuration before to the configuration after.
type sweep struct {
	typeName, before, after string
}

func memberConfig(username, group string) string {
	return fmt.Sprintf(`{"username":%q,"user_group_name":%q,"fallback_user_group_name":"Leavers"}`, username, group)
}

func membershipsConfig(members string) string {
	return `{"members":{"owl":"Night",` + members + `},"exclusive_user_group_names":["Night"],"fallback_user_group_name":"Leavers"}`
}

func grantConfig(role, flags string) string {
	return fmt.Sprintf(`{"role_id":%q,"permission":"AAA/Tenant",%s}`, role, flags)
}

const (
	oldRole    = `{"name":"NOC","permissions":{"device/Devices":{"read":true,"delete":true},"device/Zones":{"read":true}}}`
	newRole    = `{"name":"NOC","permissions":{"device/Devices":{"read":true,"update":true},"navigation/Bookmarks":{"read":true}}}`
	oldGroup   = `{"name":"Late","role_id":"4","properties":{"RestrictiveDeviceGroupID":"4","RestrictiveDashboardGroupID":"1"}}`
	oldMembers = `"ana":"Administrators","bo":"Night"`
	newMembers = `"bo":"Administrators","cy":"Night"`
	newGroup   = `{"name":"Late","role_id":"5","properties":{"RestrictiveDeviceGroupID":"5"}}`
)

var sweeps = map[string]sweep{
	"create a role":          {roleType, noConfig, oldRole},
	"update a role":          {roleType, oldRole, newRole},
	"rename a role":          {roleType, oldRole, strings.Replace(oldRole, "NOC", "Ops", 1)},
	"destroy a role":         {roleType, oldRole, noConfig},
	"create a grant":         {grantType, noConfig, grantConfig("4", `"read":true`)},
	"update a grant":         {grantType, grantConfig("4", `"read":true`), grantConfig("4", `"update":true`)},
	"move a grant":           {grantType, grantConfig("4", `"read":true`), grantConfig("2", `"read":true`)},
	"destroy a grant":        {grantType, grantConfig("4", `"read":true`), noConfig},
	"create a group":         {groupType, noConfig, oldGroup},
	"update a group":         {groupType, oldGroup, newGroup},
	"rename a group":         {groupType, oldGroup, strings.Replace(oldGroup, "Late", "Dusk", 1)},
	"destroy a group":        {groupType, oldGroup, noConfig},
	"create a member":        {memberType, noConfig, memberConfig("ana", "Administrators")},
	"move a member":          {memberType, memberConfig("ana", "Administrators"), memberConfig("ana", "Night")},
	"change a member's user": {memberType, memberConfig("ana", "Night"), memberConfig("bo", "Night")},
	"destroy a member":       {memberType, memberConfig("ana", "Administrators"), noConfig},
	"create memberships":     {membershipsType, noConfig, membershipsConfig(oldMembers)},
	"update memberships":     {membershipsType, membershipsConfig(oldMembers), membershipsConfig(newMembers)},
	"destroy memberships":    {membershipsType, membershipsConfig(oldMembers), noConfig},
}

// The sweep makes each request of an apply fail in turn, in many ways. It compares state with the
// server straight after the failed apply, and then goes on from there in each way that a user might.
func TestSweep_StateIsTrueAfterAnyFailure(t *testing.T) {
	t.Parallel()
	for name, s := range sweeps {
		for dialectName, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": testbed.Awkward()} {
			t.Run(name+"/"+dialectName, func(t *testing.T) {
				t.Parallel()
				newSweepRun(t, s, dialect).run()
			})
		}
	}
}

// moment is the server and the state at one time.
type moment struct {
	contents testbed.Contents
	resource instance
}

type sweepRun struct {
	sweep
	t   *testing.T
	bed *testbed.Bed
	// start is before the apply that fails, and finish is after the same apply on a healthy server.
	start, finish moment
	requests      []sandbox.Request
	// continued has the results of failed applies that have been continued already.
	continued map[string]bool
	// healthy has the two results of each way to continue without any failure: from start and from finish.
	healthy map[string][2]facts
}

func newSweepRun(t *testing.T, s sweep, dialect dialects.Dialect) *sweepRun {
	bed := testbed.New(t, dialect...)
	bed.AddGroup("Leavers", 2)
	night := bed.SaveGroup(sandbox.Group{
		Name: "Night", RoleID: 4, Preferences: `[{"PreferenceName":"PageSize"}]`, Note: "Ask the shift lead",
		Properties: sandbox.Restricted(map[string]string{sandbox.PropertyNames[0]: "007", sandbox.PropertyNames[1]: "2"}),
	})
	bed.SaveUser(sandbox.User{Username: "owl", Group: night})
	for _, username := range []string{"ana", "bo", "cy"} {
		bed.SaveUser(sandbox.User{Username: username, Group: sandbox.OperatorsGroup})
	}

	r := &sweepRun{sweep: s, t: t, bed: bed, continued: map[string]bool{}, healthy: map[string][2]facts{}}
	resource := newInstance(t, bed, s.typeName)
	resource.apply(s.before)
	r.start = moment{bed.Contents(), resource}

	bed.TakeRequests()
	resource.applyWithoutRefresh(s.after)
	r.requests = bed.TakeRequests()
	r.finish = moment{bed.Contents(), resource}
	return r
}

func (r *sweepRun) goBackTo(m moment) instance {
	r.bed.Reset(m.contents)
	return m.resource
}

// faultsFor returns the ways in which a request can fail. Those without times=1 are outages, in
// which every later request fails too.
func faultsFor(request sandbox.Request) []string {
	if request.Method == http.MethodGet {
		return []string{"effect=cut,times=1", "effect=page,times=1", "effect=page,status=404,times=1", "status=500,times=1", "status=503"}
	}
	var faults []string
	for _, effect := range []string{"effect=drop", "effect=page", "effect=page,status=404", "status=200", "status=500", "status=503"} {
		faults = append(faults, effect+",times=1", effect+",after,times=1")
	}
	return append(faults, "effect=drop", "effect=drop,after", "status=200", "status=200,after", "status=503", "status=503,after")
}

func (r *sweepRun) run() {
	for position, request := range r.requests {
		// The awkward dialect reads a list in many pages. Package api tests a failure of each.
		isLaterPage := position > 0 && request == r.requests[position-1]
		if isLaterPage {
			continue
		}
		for _, fault := range faultsFor(request) {
			situation := fmt.Sprintf("after %s on request %d (%s %s)", fault, position, request.Method, request.Path)
			resource := r.goBackTo(r.start)

			r.bed.Break(fmt.Sprintf("%s,skip=%d", fault, position))
			failure := resource.change(newSession(r.t, r.bed), r.after)
			r.bed.ClearFaults()

			isOutage := !strings.Contains(fault, "times=1")
			r.compareStateWithServer(situation, &resource, failure, isOutage)
			r.continueEachWay(situation+", which said "+failure, moment{r.bed.Contents(), resource}, failure)
		}
	}
}

func (r *sweepRun) compareStateWithServer(situation string, resource *instance, failure string, isOutage bool) {
	now := moment{r.bed.Contents(), *resource}
	server := serverFacts(r.bed)
	said := resource.stateFacts()

	r.goBackTo(r.start)
	atStart := serverFacts(r.bed)
	finished := r.goBackTo(r.finish)
	planned := finished.stateFacts()
	if failure == "" {
		testbed.Equal(r.t, "the server "+situation+", where the apply succeeded", server, serverFacts(r.bed))
	}
	r.goBackTo(now)

	// Where the provider could not see the result, state may be wrong in the safe direction until the next refresh.
	wasBlind := isOutage || strings.Contains(failure, "not verified")
	for fact, value := range said {
		isSafe := wasBlind && isSafeToSay(fact, value, server[fact])
		if value != unknownFact && value != server[fact] && !isSafe {
			r.t.Fatalf("%s, state says: %s %q. The server has %q. The apply said: %s", situation, fact, value, server[fact], failure)
		}
	}

	for fact, value := range planned {
		_, isInState := said[fact]
		wasGiven := value != "" && server[fact] == value && atStart[fact] != value
		isUnderOldName := wasBlind && !resource.state.IsNull() && (r.typeName == roleType || r.typeName == groupType)
		isInError := strings.Contains(failure, "may exist") || namesUser(failure, fact)
		if wasGiven && !isInState && !isUnderOldName && !isInError {
			r.t.Fatalf("%s, the server has: %s %q, and state does not. The apply said: %s", situation, fact, value, failure)
		}
	}
}

// isSafeToSay reports whether state may have a value that the server does not have.
func isSafeToSay(fact, inState, onServer string) bool {
	switch {
	case strings.HasPrefix(fact, "user "):
		return false
	case strings.Contains(fact, " grants "):
		// State may show more operations than the server grants, but never fewer.
		return strings.Trim(onServer, inState) == ""
	case strings.Contains(fact, " has Restrictive"):
		// State may lack a restriction, but never shows another value. The group may be gone or renamed.
		return inState == "" || onServer == ""
	default:
		return true
	}
}

// namesUser reports whether the error of a failed create of memberships names the fact's user as moved.
// That create saves nothing, so only the error tells of the move.
func namesUser(failure, fact string) bool {
	_, named, _ := strings.Cut(failure, "Users were moved, but the resource is not in state")
	return strings.HasPrefix(fact, "user ") && strings.Contains(named, strconv.Quote(strings.Fields(fact)[1]))
}

// continueEachWay applies the same configuration, the reverted one, and none. Each fact must then be
// as it would be if the failed apply had succeeded, or as if it had never run.
func (r *sweepRun) continueEachWay(situation string, failed moment, failure string) {
	key := fmt.Sprint(failed.contents, failed.resource.state, string(failed.resource.private), failed.resource.isTainted)
	if r.continued[key] {
		return
	}
	r.continued[key] = true

	if strings.Contains(failure, "may exist") {
		// The error says to import the record if the server has it.
		finished := r.finish.resource
		name := *finished.attributes().Name
		server := serverFacts(r.bed)
		if server["role "+name]+server["group "+name] != "" {
			failed.resource.importByName(name)
		}
	}

	for way, step := range map[string]func(*instance){
		"the same configuration":     func(i *instance) { i.apply(r.after) },
		"the reverted configuration": func(i *instance) { i.apply(r.before) },
		"a destroy":                  func(i *instance) { i.apply(noConfig) },
		// Terraform 1.9.3 to 1.11 destroy a removed resource from the state before the refresh.
		"a destroy from unrefreshed state": func(i *instance) { i.applyWithoutRefresh(noConfig) },
	} {
		r.t.Run(way, func(t *testing.T) {
			t.Log(situation)
			factsFrom := func(m moment) facts {
				resource := r.goBackTo(m)
				resource.t = t
				step(&resource)
				return serverFacts(r.bed)
			}
			if r.healthy[way][0] == nil {
				r.healthy[way] = [2]facts{factsFrom(r.start), factsFrom(r.finish)}
			}
			got, ifNeverRun, ifSucceeded := factsFrom(failed), r.healthy[way][0], r.healthy[way][1]
			for _, all := range []facts{got, ifNeverRun, ifSucceeded} {
				for fact := range all {
					isLeftToUser := failed.resource.state.IsNull() && r.after != noConfig && way != "the same configuration" && namesUser(failure, fact)
					if got[fact] != ifNeverRun[fact] && got[fact] != ifSucceeded[fact] && !isLeftToUser {
						t.Fatalf("%s %q, want %q", fact, got[fact], ifSucceeded[fact])
					}
				}
			}
		})
	}
}
