package main

import (
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

// The performance guide describes its figures as the median time and the highest of everything else.
func TestSummarize_TakesTheMedianTimeAndTheHighestCounts(t *testing.T) {
	otherPhase := measurement{elapsed: time.Hour, requests: 999, replyBytes: 999, peakKiB: 999}
	trials := []trial{
		{otherPhase, {elapsed: 2 * time.Second, requests: 44, replyBytes: 100, peakKiB: 70}},
		{otherPhase, {elapsed: 9 * time.Second, requests: 42, replyBytes: 300, peakKiB: 80}},
		{otherPhase, {elapsed: 1 * time.Second, requests: 43, replyBytes: 200, peakKiB: 60}},
	}

	want := measurement{elapsed: 2 * time.Second, requests: 44, replyBytes: 300, peakKiB: 80}
	testbed.Equal(t, "summary", summarize(trials, 1), want)
}

func TestCountingWriter_CountsEveryReplyAndPassesItOn(t *testing.T) {
	var total atomic.Int64
	for _, body := range []string{"one", "three"} {
		reply := httptest.NewRecorder()
		_, err := countingWriter{reply, &total}.Write([]byte(body))
		testbed.Must(t, err)
		testbed.Equal(t, "body", reply.Body.String(), body)
	}

	testbed.Equal(t, "bytes", total.Load(), 8)
}
