package provider

import (
	"os"
	"runtime/debug"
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

// collectLessOften trades memory for time: the framework makes much short-lived
// garbage over a small heap. The limit takes the trade back as the heap grows.
func collectLessOften() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(800)
		debug.SetMemoryLimit(200 << 20)
	}
}
