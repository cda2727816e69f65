package concurrent_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-unifiedassurance/internal/concurrent"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

// These tests run on synctest's clock, so their times are exact.

func TestCachedRead_IsSharedAndFreshReadsBeginAfterTheCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		loads := 0
		read := concurrent.NewCachedRead(func(ctx context.Context) (int, error) {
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
		read := concurrent.NewCachedRead(func(ctx context.Context) (int, error) { time.Sleep(time.Second); return 7, ctx.Err() })
		ctx, interrupt := context.WithCancel(t.Context())
		go func() { _, _ = read.Get(ctx) }()
		synctest.Wait()
		interrupt()
		_, err := read.Get(t.Context())
		testbed.Must(t, err)
	})
}

func TestBatcher_ItemsThatWaitTogetherShareABatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var taken [][]int
		batcher := concurrent.NewBatcher(func(_ context.Context, items []int) []int {
			taken = append(taken, slices.Clone(items))
			time.Sleep(time.Second)
			return items
		})
		start := time.Now()
		_, err := batcher.Do(t.Context(), 0)
		testbed.Must(t, err)
		testbed.Equal(t, "the time of a lone item", time.Since(start), time.Second)

		var callers sync.WaitGroup
		leaving, leave := context.WithCancel(t.Context())
		defer leave()
		for i, ctx := range []context.Context{t.Context(), leaving, t.Context(), t.Context()} {
			item := i + 1
			callers.Go(func() {
				result, err := batcher.Do(ctx, item)
				testbed.Equal(t, "interrupted", errors.Is(err, context.Canceled), item == 2)
				testbed.Equal(t, "has its own result", result == item, item != 2)
			})
			time.Sleep(200 * time.Millisecond)
			if item == 2 {
				leave()
			}
		}
		callers.Wait()
		testbed.Equal(t, "batches", taken, [][]int{{0}, {1}, {3, 4}})
	})
}

func TestBatcher_TakenItemWaitsForItsResult(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		batcher := concurrent.NewBatcher(func(_ context.Context, items []int) []int {
			time.Sleep(time.Second)
			return items
		})
		_, err := batcher.Do(t.Context(), 0)
		testbed.Must(t, err)

		// The next batch waits for more items, so it takes both of these.
		go func() { _, _ = batcher.Do(t.Context(), 1) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
		defer cancel()
		result, err := batcher.Do(ctx, 2)

		testbed.Must(t, err)
		testbed.Equal(t, "result", result, 2)
	})
}
