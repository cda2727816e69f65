package provider

import (
	"os"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestTuning_LibraryLogsAreOffUnlessRequested(t *testing.T) {
	for level, want := range map[string]string{"": "off", "DEBUG": ""} {
		for _, variable := range []string{"TF_LOG_SDK", "TF_LOG_SDK_FRAMEWORK", "TF_LOG_SDK_PROTO", "TF_LOG_PATH", "TF_LOG_PROVIDER"} {
			t.Setenv(variable, "")
		}
		t.Setenv("TF_LOG", level)
		silenceUnreadLogs()
		testbed.Equal(t, "with TF_LOG="+level, os.Getenv("TF_LOG_SDK_FRAMEWORK"), want)
	}
}

func TestTuning_CollectorRunsSoonerAsTheHeapGrows(t *testing.T) {
	for live, want := range map[uint64]int{0: 800, 30 << 20: 326, 60 << 20: 113, 8 << 30: 40} {
		testbed.Equal(t, "percent", gcPercent(live), want)
	}
}
