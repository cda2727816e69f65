package testbed

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// Sweep runs an operation many times, and makes a different request fail each time. It tries every kind
// of failure, both before and after the server acts. prepare sets up a new sandbox, and returns the
// operation and the checks that run afterwards, when the server is healthy again.
func Sweep(t *testing.T, prepare func(*testing.T, *Bed) (faulty, clean func())) {
	effects := []string{"effect=drop", "effect=cut", "effect=page", "effect=page,status=404", "status=500", "status=503"}
	for name, dialect := range map[string]dialects.Dialect{"default": nil, "awkward": Awkward()} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bed := New(t, dialect...)
			operation, _ := prepare(t, bed)
			bed.TakeRequests()
			operation()
			for position := range bed.TakeRequests() {
				for _, effect := range effects {
					for _, after := range []bool{false, true} {
						fault := fmt.Sprintf("%s,skip=%d,times=1,after=%t", effect, position, after)
						t.Run(fault, func(t *testing.T) {
							bed := New(t, dialect...)
							faulty, clean := prepare(t, bed)
							bed.Break(fault)
							faulty()
							bed.ClearFaults()
							clean()
						})
					}
				}
			}
		})
	}
}
