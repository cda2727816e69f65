package retry

import (
	"context"
	"time"
)

// WithGrace returns a context that ends some time after its parent does.
// It lets work that is under way finish after Ctrl-C.
func WithGrace(parent context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stopWatchingParent := context.AfterFunc(parent, func() {
		time.AfterFunc(grace, cancel)
	})
	return ctx, func() {
		stopWatchingParent()
		cancel()
	}
}
