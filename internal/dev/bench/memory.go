package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const pollInterval = 25 * time.Millisecond

// watchChildren follows the peak resident memory of a process's children, which
// for Terraform are its providers. It needs Linux's /proc, and elsewhere gives zero.
func watchChildren(parent int) (stop func() (peakKiB int)) {
	done, result := make(chan struct{}), make(chan int)
	go func() {
		peak := 0
		for {
			select {
			case <-done:
				result <- peak
				return
			case <-time.After(pollInterval):
				peak = max(peak, peakOfChildren(parent))
			}
		}
	}()
	return func() int {
		close(done)
		return <-result
	}
}

func peakOfChildren(parent int) int {
	peak := 0
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", parent))
	for _, list := range lists {
		children, _ := os.ReadFile(list) // a thread or a child may end at any moment
		for child := range strings.FieldsSeq(string(children)) {
			status, _ := os.ReadFile("/proc/" + child + "/status")
			_, rest, _ := strings.Cut(string(status), "VmHWM:")
			var kib int
			// Between fork and exec, a child still has Terraform's name and memory.
			if _, err := fmt.Sscan(rest, &kib); err == nil && strings.HasPrefix(string(status), "Name:\tterraform-prov") {
				peak = max(peak, kib)
			}
		}
	}
	return peak
}
