package access

import (
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/api"
)

// RoleID is the server's number for a role. Zero is no role.
type RoleID = api.ID

// IsRoleID tells an ID from a name, as the naming rule allows: digits are an ID.
func IsRoleID(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// ParseRoleID reads an ID that the server could have given.
func ParseRoleID(text string) (RoleID, error) {
	id, err := strconv.ParseInt(text, 10, 32)
	if err != nil || id == 0 || !IsRoleID(text) {
		return 0, newProblem("Invalid role ID",
			"%q is not a role ID, which is a whole number from 1 to 2147483647. The unifiedassurance_roles data source lists every role's.", text)
	}
	return RoleID(id), nil
}

// GrantID identifies one permission on one role.
type GrantID struct {
	Role RoleID
	Key  Key
}

func (id GrantID) String() string { return id.Role.String() + "/" + string(id.Key) }

// ParseGrantID reads ROLE_ID/Package/Name.
func ParseGrantID(text string) (GrantID, error) {
	role, key, _ := strings.Cut(text, "/")
	id, err := ParseRoleID(role)
	if err != nil || Key(key).Validate() != nil {
		return GrantID{}, newProblem("Invalid grant ID", `%q is not of the form ROLE_ID/package/Name, as in "4/device/Devices".`, text)
	}
	return GrantID{Role: id, Key: Key(key)}, nil
}
