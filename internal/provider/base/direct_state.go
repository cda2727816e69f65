package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/vmihailenco/msgpack/v5"
)

type directStateKey struct{}

// WithDirectState returns a context in which a data source's Read can call SetDirectState.
// Afterwards, *state has the encoded result, or is nil if Read did not call it.
func WithDirectState(ctx context.Context) (withState context.Context, state *[]byte) {
	state = new([]byte)
	return context.WithValue(ctx, directStateKey{}, state), state
}

// SetDirectState sets a data source's result without going through the framework, which would hold
// several copies of every flag in memory. The msgpack tags of T must match the schema.
func SetDirectState[T any](ctx context.Context, diags *diag.Diagnostics, state T) {
	encoded, err := msgpack.Marshal(state)
	if AddError(diags, "Could not encode the result", err) {
		return
	}
	destination := ctx.Value(directStateKey{}).(*[]byte)
	*destination = encoded
}
