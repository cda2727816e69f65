package base

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// Private is a resource's private state. The framework does not export its type.
type Private interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

// GetPrivate returns the value of a key, or the zero value if the key was never set.
func GetPrivate[T any](ctx context.Context, private Private, key string) T {
	var value T
	text, _ := private.GetKey(ctx, key)
	_ = json.Unmarshal(text, &value) // State from an earlier release may not have the key.
	return value
}

func setPrivate[T any](ctx context.Context, diags *diag.Diagnostics, private Private, key string, value T) {
	text, err := json.Marshal(value)
	if AddError(diags, "Could not encode private state", err) {
		return
	}
	diags.Append(private.SetKey(ctx, key, text)...)
}
