package once_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/once"
)

// These tests run on synctest's clock, so their times are exact.

func TestCachedRead_IsSharedAndFreshReadsBeginAfterTheCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		loads := 0
		read := once.NewCachedRead(func(ctx context.Context) (int, error) {
			loads++
			number := loads
			time.Sleep(time.Second)
			return number, ctx.Err()
		})
		got := make([]int, 4)
		var callers sync.WaitGroup
		for i, ask := range []func(context.Context) (int, error){read.Get, read.Get, read.Fresh, read.Fresh} {
			callers.Go(func() { got[i], _ = ask(t.Context()) })
			synctest.Wait()
		}
		callers.Wait()
		testbed.Equal(t, "readings", got, []int{1, 1, 2, 2})
	})
}

func TestCachedRead_DoesNotShareAnInterruption(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		read := once.NewCachedRead(func(ctx context.Context) (int, error) { time.Sleep(time.Second); return 7, ctx.Err() })
		ctx, interrupt := context.WithCancel(t.Context())
		go func() { _, _ = read.Get(ctx) }()
		synctest.Wait()
		interrupt()
		_, err := read.Get(t.Context())
		testbed.Must(t, err)
	})
}

func TestBatches_ItemsThatWaitTogetherShareABatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var batches once.Batches[string, int]
		var taken [][]int
		run := func(take func() []int) {
			time.Sleep(time.Second)
			taken = append(taken, slices.Sorted(slices.Values(take())))
			time.Sleep(time.Second)
		}
		start := time.Now()
		testbed.Must(t, batches.Do(t.Context(), "key", 0, run))
		testbed.Equal(t, "the time of a lone item", time.Since(start), 2*time.Second)

		var callers sync.WaitGroup
		leaving, leave := context.WithCancel(t.Context())
		defer leave()
		for item, ctx := range []context.Context{t.Context(), leaving, t.Context(), t.Context()} {
			callers.Go(func() {
				err := batches.Do(ctx, "key", item+1, run)
				testbed.Equal(t, "interrupted", errors.Is(err, context.Canceled), item == 1)
			})
			time.Sleep(400 * time.Millisecond)
			if item == 1 {
				leave()
			}
		}
		callers.Wait()
		testbed.Equal(t, "batches", taken, [][]int{{0}, {1, 3}, {4}})
	})
}

func TestBatches_TakenItemWaitsForItsOutcome(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var batches once.Batches[string, *bool]
		run := func(take func() []*bool) {
			time.Sleep(time.Second)
			items := take()
			time.Sleep(time.Second)
			for _, isDone := range items {
				*isDone = true
			}
		}
		go func() { _ = batches.Do(t.Context(), "key", new(bool), run) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(t.Context(), 1500*time.Millisecond)
		defer cancel()
		var isDone bool
		testbed.Must(t, batches.Do(ctx, "key", &isDone, run))
		testbed.Equal(t, "done", isDone, true)
	})
}
