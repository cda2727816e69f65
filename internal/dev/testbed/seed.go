package testbed

import (
	"flag"

	_ "pgregory.net/rapid" // registers the flags that are set below
)

// Property tests draw the same cases on every run, unless -rapid.seed says otherwise.
func init() {
	_ = flag.Set("rapid.seed", "20261221")
	_ = flag.Set("rapid.nofailfile", "true")
}
