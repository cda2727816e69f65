package base

import (
	"errors"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// FlagsType is the type of one entry of a role's permissions, such as { read = true }.
var FlagsType = types.MapType{ElemType: types.BoolType}

// Permissions is the content of a permissions map, as far as it is known.
type Permissions struct {
	// Granted has every known key, with the flags that are true.
	Granted access.Grants
	// Unknown has the flags that are unknown at plan time, and may turn out to be true.
	Unknown access.Grants
}

// ExpandPermissions converts a permissions map. It also validates the map: the error has a problem
// for each bad key, entry and flag.
func ExpandPermissions(value types.Map) (Permissions, error) {
	entries := value.Elements()
	p := Permissions{Granted: make(access.Grants, len(entries)), Unknown: access.Grants{}}
	var problems []error
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		key := access.Key(name)
		flags, _ := entries[name].(types.Map)
		problems = append(problems, key.Validate(), p.addEntry(key, flags))
	}
	return p, errors.Join(problems...)
}

func (p Permissions) addEntry(key access.Key, flags types.Map) error {
	if flags.IsNull() {
		return access.Problemf("Null permission",
			"The entry for %q is null. Give it operations, such as { read = true }, or leave the key out. "+
				"In a for expression, an if clause can leave it out.", key).OnKey(key)
	}

	var granted, unknown access.Grant
	if flags.IsUnknown() {
		unknown = access.AllOperations
	}
	var problems []error
	for name, element := range flags.Elements() {
		op, err := access.ParseOperation(key, name)
		if err != nil {
			problems = append(problems, err)
			continue
		}
		flag, _ := element.(types.Bool)
		granted[op] = flag.ValueBool()
		unknown[op] = flag.IsUnknown()
	}

	p.Granted[key] = granted
	if !unknown.IsBlank() {
		p.Unknown[key] = unknown
	}
	return errors.Join(problems...)
}

// FlattenPermissions converts grants to a permissions map. It returns null if grants is nil.
//
// The result has the true flags. It also keeps each false or null flag that the previous value has,
// so that a configuration that spells those out shows no difference.
func FlattenPermissions(grants access.Grants, previous types.Map) types.Map {
	if grants == nil {
		return types.MapNull(FlagsType)
	}

	previousEntries := previous.Elements()
	entries := make(map[string]attr.Value, len(grants))
	for key, grant := range grants {
		previousFlags, _ := previousEntries[string(key)].(types.Map)
		flags := previousFlags.Elements()
		for _, op := range access.Operations {
			previousFlag, _ := flags[op.String()].(types.Bool)
			if grant[op] {
				flags[op.String()] = types.BoolValue(true)
			} else if previousFlag.ValueBool() {
				delete(flags, op.String())
			}
		}
		entries[string(key)] = types.MapValueMust(types.BoolType, flags)
	}
	return types.MapValueMust(FlagsType, entries)
}
