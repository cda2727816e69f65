package catalogue

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// KeyOf is the permission that a row is for.
func KeyOf(row api.Row) access.Key { return access.Key(row.Package + "/" + row.Name) }

// IsBlank reports whether the row has no flag set.
func IsBlank(row api.Row) bool { return access.Grant(row.Granted).IsBlank() }

// IsFlagless reports whether the permission offers no operation, so that its row alone may grant it.
func IsFlagless(row api.Row) bool { return row.HasAvailable && access.Grant(row.Available).IsBlank() }
