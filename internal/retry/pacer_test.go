package retry_test

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/retry"
)

// These tests run on synctest's clock, so they take no real time and their durations are exact.

func TestBackoff_DoublesWithJitterAndHonoursTheServer(t *testing.T) {
	for _, c := range []struct {
		retry              int
		asked, least, most time.Duration
	}{
		{retry: 0, least: 500 * time.Millisecond, most: time.Second},
		{retry: 2, least: 2 * time.Second, most: 4 * time.Second},
		{retry: 1000, least: 7500 * time.Millisecond, most: 15 * time.Second},
		{retry: 0, asked: 7 * time.Second, least: 7 * time.Second, most: 8 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			pacer := retry.NewPacer(time.Second)
			distinct := map[time.Duration]bool{}
			for range 20 {
				start := time.Now()
				pacer.Backoff(t.Context(), c.retry, c.asked)
				wait := time.Since(start)
				distinct[wait] = true
				if wait < c.least || wait > c.most {
					t.Errorf("%+v: waited %s", c, wait)
				}
			}
			testbed.Equal(t, "whether the waits differ", len(distinct) > 1, true)
			testbed.Equal(t, "wait count", pacer.WaitCount(), 20)
		})
	}
}

func TestReads_StopsAfterFiveRereadsOrWhenCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pacer := retry.NewPacer(time.Second)
		testbed.Equal(t, "reads", slices.Collect(pacer.Poll(t.Context())), []int{0, 1, 2, 3, 4, 5})

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		testbed.Equal(t, "reads after a cancellation", slices.Collect(pacer.Poll(ctx)), []int{0})
	})
}

func TestWaitForOtherResources_LastsWhileTheRunIsBusy(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pacer := retry.NewPacer(time.Second)
		time.AfterFunc(30*time.Second, pacer.Track())

		start := time.Now()
		pacer.WaitForOtherResources(t.Context(), func() bool { return false })
		testbed.Equal(t, "the request plus ten first waits", time.Since(start).Round(time.Second), 40*time.Second)

		start = time.Now()
		pacer.WaitForOtherResources(t.Context(), func() bool { return true })
		testbed.Equal(t, "the wait for something that is done", time.Since(start), 0)
	})
}
