package provider

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
)

// silenceUnreadLogs turns the plugin libraries' logs off unless someone asked for
// logs. By default they write several trace lines for every flag of every role,
// which Terraform parses and throws away.
func silenceUnreadLogs() {
	asksForLogs := func(entry string) bool { return strings.HasPrefix(entry, "TF_LOG") && !strings.HasSuffix(entry, "=") }
	if slices.ContainsFunc(os.Environ(), asksForLogs) {
		return
	}
	// Each subsystem skips its work only if its own variable says so.
	for _, variable := range []string{"TF_LOG_SDK", "TF_LOG_SDK_FRAMEWORK", "TF_LOG_SDK_PROTO"} {
		_ = os.Setenv(variable, "off") // a failure costs only speed
	}
}

const (
	heapBudget       = 128 << 20
	lowestGCPercent  = 40
	highestGCPercent = 800
)

// collectLessOften trades memory for time: the framework makes much short-lived
// garbage over a small heap.
func collectLessOften() {
	if os.Getenv("GOGC") == "" {
		paceCollector(struct{}{})
	}
}

// paceCollector sets the collector's target, and arranges to be called again after the next collection.
// A memory limit would be simpler, but makes the collector thrash once a large data source outgrows it.
func paceCollector(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new(*byte), paceCollector, struct{}{})
}

// gcPercent lets the heap grow to its budget, and past that only in small steps.
func gcPercent(liveBytes uint64) int {
	return min(max(int(heapBudget/(liveBytes/100+1))-100, lowestGCPercent), highestGCPercent)
}
