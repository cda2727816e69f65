package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const pollInterval = 25 * time.Millisecond

// watchProviders tracks the provider's peak resident memory. The provider may be the given process or
// one of its children. This needs Linux's /proc. On other systems, the result is zero.
func watchProviders(parent int) (stop func() (peakKiB int)) {
	done := make(chan struct{})
	result := make(chan int)
	go func() {
		peak := 0
		for {
			select {
			case <-done:
				result <- peak
				return
			case <-time.After(pollInterval):
				peak = max(peak, peakOfFamily(parent))
			}
		}
	}()
	return func() int {
		close(done)
		return <-result
	}
}

func peakOfFamily(parent int) int {
	peak := peakOf(strconv.Itoa(parent))
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", parent))
	for _, list := range lists {
		children, _ := os.ReadFile(list) // The thread may have ended, and then has no children.
		for child := range strings.FieldsSeq(string(children)) {
			peak = max(peak, peakOf(child))
		}
	}
	return peak
}

// peakOf returns zero unless the process is the provider. The name matters because, between fork and
// exec, a child of Terraform still has Terraform's memory.
func peakOf(process string) (kib int) {
	status, _ := os.ReadFile("/proc/" + process + "/status")
	if strings.HasPrefix(string(status), "Name:\tterraform-prov") {
		_, rest, _ := strings.Cut(string(status), "VmHWM:")
		_, _ = fmt.Sscan(rest, &kib)
	}
	return kib
}
