package api_test

import (
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

func sixtyRoles(t *testing.T) *testbed.Bed {
	bed := testbed.With(t, sandbox.Options{Latency: 2 * time.Millisecond})
	for range 55 {
		bed.SaveRole(sandbox.Role{})
	}
	return bed
}

// readSixty reads as a plan does, and counts the failures. Each must say the phrase.
func readSixty(t *testing.T, client *api.Client, parallelism int, phrase string) int {
	var failures atomic.Int32
	var reads errgroup.Group
	reads.SetLimit(parallelism)
	for id := range access.ID(60) {
		reads.Go(func() error {
			if _, err := client.Roles.Get(t.Context(), id+1); err != nil {
				failures.Add(1)
				testbed.Fails(t, err, phrase)
			}
			return nil
		})
	}
	testbed.Must(t, reads.Wait())
	return int(failures.Load())
}

func TestCircuitBreaker_WrongPasswordCostsOneLogin(t *testing.T) {
	bed := sixtyRoles(t)
	config := testbed.Config(t, bed.URL)
	config.Password = "wrong"
	testbed.Equal(t, "failures", readSixty(t, api.NewClient(config), 60, "did not accept the credentials"), 60)
	testbed.Equal(t, "logins", len(bed.TakeRequests()), 1)
}

func TestCircuitBreaker_OpensAfterAny401(t *testing.T) {
	bed := sixtyRoles(t)
	bed.Break("status=401,skip=7,times=1")
	testbed.Equal(t, "failures", readSixty(t, bed.Client(), 1, "401"), 53)
	testbed.Equal(t, "requests", len(bed.TakeRequests()), 8)
}

func TestCircuitBreaker_OutageFailsTheRestAtOnce(t *testing.T) {
	for fault, cause := range map[string]string{"status=503": "503 Service Unavailable", "effect=drop": "EOF"} {
		bed := sixtyRoles(t)
		bed.Break(fault)
		testbed.Equal(t, "failures", readSixty(t, bed.Client(), 10, cause), 60)
		requests := len(bed.TakeRequests())
		if requests > 45 {
			t.Errorf("%s: %d requests", fault, requests)
		}
	}
}

func TestCircuitBreaker_BadRolesFailAlone(t *testing.T) {
	for _, parallelism := range []int{1, 10} {
		bed := sixtyRoles(t)
		for id := 1; id <= 4; id++ {
			bed.Break("status=503,path=" + sandbox.RolePath(id))
		}
		testbed.Equal(t, "failures", readSixty(t, bed.Client(), parallelism, "503"), 4)
	}
}

func TestCircuitBreaker_OutlastsAShortOutage(t *testing.T) {
	bed := sixtyRoles(t)
	for id := 1; id <= 60; id++ {
		bed.Break("status=503,times=2,path=" + sandbox.RolePath(id))
	}
	testbed.Equal(t, "failures", readSixty(t, bed.Client(), 60, ""), 0)
}
