package base

import (
	"context"
	"encoding/json"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-unifiedassurance/internal/access"
)

// sightingKey is the private state that says where a resource last saw its record.
const sightingKey = "seen"

// Private is a resource's private state.
type Private interface {
	GetKey(ctx context.Context, key string) ([]byte, diag.Diagnostics)
	SetKey(ctx context.Context, key string, value []byte) diag.Diagnostics
}

// GetPrivate gives the zero value for a key that was never set.
func GetPrivate[T any](ctx context.Context, private Private, key string) (value T) {
	text, _ := private.GetKey(ctx, key)
	_ = json.Unmarshal(text, &value) // older state has none
	return value
}

// SetPrivate stores a value as JSON.
func SetPrivate[T any](ctx context.Context, diags *diag.Diagnostics, private Private, key string, value T) {
	text, err := json.Marshal(value)
	if !Nowhere.Fail(diags, "Could not encode private state", err) {
		diags.Append(private.SetKey(ctx, key, text)...)
	}
}

// Sighting is the name that an ID had on a server.
type Sighting struct {
	Server string `json:"server"`
	Name   string `json:"name"`
	// Former is the sighting before both changed at once. It stays until an update accepts the record.
	Former *Sighting `json:"former,omitempty"`
}

// LastSeen is empty for state that has recorded nothing.
func LastSeen(ctx context.Context, private Private) Sighting {
	return GetPrivate[Sighting](ctx, private, sightingKey)
}

// Wrote records the name of a record that the resource has written.
func (c Connection) Wrote(ctx context.Context, diags *diag.Diagnostics, private Private, name string) {
	SetPrivate(ctx, diags, private, sightingKey, Sighting{Server: c.Server.Address, Name: name})
}

// Saw records the name that a refresh found, and warns if the server and the name have both changed.
func (c Connection) Saw(ctx context.Context, diags *diag.Diagnostics, private Private, kind access.Kind, now access.Target) {
	last := LastSeen(ctx, private)
	seen := Sighting{Server: c.Server.Address, Name: now.Name, Former: last.Former}
	switch {
	case last.Former != nil && access.SameText(last.Former.Name, now.Name):
		seen.Former = nil
	case last.Former == nil && last.Name != "" && last.Server != seen.Server && !access.SameText(last.Name, now.Name):
		seen.Former = &last
		c.warnOfServer(diags, kind, now.ID, seen)
	}
	SetPrivate(ctx, diags, private, sightingKey, seen)
}

// CheckServer repeats Saw's warning for a plan that changes the resource.
func (c Connection) CheckServer(ctx context.Context, diags *diag.Diagnostics, private Private, kind access.Kind, id access.ID) {
	if seen := LastSeen(ctx, private); seen.Former != nil && c.Server != nil && id != 0 {
		c.warnOfServer(diags, kind, id, seen)
	}
}

func (c Connection) warnOfServer(diags *diag.Diagnostics, kind access.Kind, id access.ID, seen Sighting) {
	if !c.Server.warnedOfServer.Store(record{kind, id}, true) {
		Nowhere.Warn(diags, access.Problemf("This may be another server's "+kind.Noun,
			"State had %s %d as %q on %s. On %s that ID is %q, and an apply would change or destroy that one. "+
				"Check the endpoint. If the new one is right, take this resource out of state with terraform state rm, and import what it should manage.",
			kind.Noun, id, seen.Former.Name, seen.Former.Server, seen.Server, seen.Name))
	}
}
