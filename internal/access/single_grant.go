package access

import "strings"

// GrantID identifies one permission on one role.
type GrantID struct {
	Role ID
	Key  Key
}

func (id GrantID) String() string {
	return id.Role.String() + "/" + string(id.Key)
}

// ParseGrantID reads the form ROLE_ID/Package/Name.
func ParseGrantID(text string) (GrantID, error) {
	role, key, _ := strings.Cut(text, "/")
	id, err := RoleKind.ParseID(role)
	if err != nil || Key(key).Validate() != nil {
		return GrantID{}, Problemf("Invalid grant ID", `%q is not of the form ROLE_ID/package/Name, as in "4/device/Devices".`, text)
	}
	return GrantID{Role: id, Key: Key(key)}, nil
}

// GrantStatus is what the provider knows about one permission on one role.
type GrantStatus struct {
	Presence Presence
	// Grant has the operations that the role grants, if the presence is GrantPresent.
	Grant Grant
	// RoleName is empty if the role was not read.
	RoleName string
}

// MayExist reports whether the role has the permission, or may have it after a write with an unknown result.
func (s GrantStatus) MayExist() bool {
	return s.Presence == GrantPresent || s.Presence == GrantUnknown
}

// Presence says whether a role has a permission.
type Presence int

// The possible presences. The first two occur only together with an error.
const (
	GrantNotWritten Presence = iota // Nothing was written, so the prior state still applies.
	GrantUnknown                    // A write may have reached the server, but could not be verified.
	GrantAbsent                     // The role does not have the permission.
	GrantPresent                    // The role has the permission.
)

// GrantStatus reports whether the role has the permission, and with which operations.
func (r Role) GrantStatus(key Key) GrantStatus {
	grant, hasRow := r.Grants[key]
	if !hasRow {
		return GrantStatus{Presence: GrantAbsent, RoleName: r.Name}
	}
	return GrantStatus{Presence: GrantPresent, Grant: grant, RoleName: r.Name}
}

// Revocation returns the change that destroying a single grant makes. It revokes the grant's flags,
// except those that other resources have granted on the same role during the same apply.
func Revocation(key Key, flags Grant, grantedByOthers Grants) RoleChange {
	change := GrantChange{Clear: flags, Row: RowRemoved}
	kept, isGrantedByOthers := grantedByOthers[key]
	if isGrantedByOthers {
		change = GrantChange{Clear: flags.Without(kept)}
	}
	return RoleChange{Grants: map[Key]GrantChange{key: change}}
}
