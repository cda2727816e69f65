package access

import "strings"

// GrantResource is the type of the resource for a single grant.
const GrantResource = "unifiedassurance_role_permission"

// GrantID identifies one permission on one role.
type GrantID struct {
	Role ID
	Key  Key
}

func (id GrantID) String() string { return id.Role.String() + "/" + string(id.Key) }

// ParseGrantID reads ROLE_ID/Package/Name.
func ParseGrantID(text string) (GrantID, error) {
	role, key, _ := strings.Cut(text, "/")
	id, err := RoleKind.ParseID(role)
	if err != nil || Key(key).Validate() != nil {
		return GrantID{}, Problemf("Invalid grant ID", `%q is not of the form ROLE_ID/package/Name, as in "4/device/Devices".`, text)
	}
	return GrantID{Role: id, Key: Key(key)}, nil
}

// Holding is what is known of one permission on one role.
type Holding struct {
	Status HoldingStatus
	Grant  Grant
	// RoleName is empty if the role was not read.
	RoleName string
}

// HoldingStatus says how a Holding is to be taken.
type HoldingStatus int

// The statuses. Untouched and Uncertain come only beside an error.
const (
	Untouched HoldingStatus = iota // nothing was written
	Uncertain                      // a write may have arrived, but could not be verified
	Absent                         // the role does not hold the permission
	Held                           // the role holds Grant
)

// Holding says whether the role has a row for the key, and with which flags.
func (r Role) Holding(key Key) Holding {
	grant, hasRow := r.Grants[key]
	if !hasRow {
		return Holding{Status: Absent}
	}
	return Holding{Status: Held, Grant: grant}
}
