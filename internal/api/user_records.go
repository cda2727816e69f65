package api

import (
	"encoding/json"
	"hash/crc32"

	"terraform-provider-unifiedassurance/internal/access"
)

// User is an account as the server sends it. The type has no field for the record's passwords, so
// they are never decoded.
//
// One odd field does not make the whole list unreadable; the field is only marked as unknown.
type User struct {
	ID                 access.ID
	Username, FullName string
	// Enabled is nil if the status cannot be read.
	Enabled *bool
	// Group is nil if the primary group cannot be read, and zero if the user has none.
	Group     *access.ID
	Subgroups RefList
}

// UnmarshalJSON fails only if the value is not an object.
func (u *User) UnmarshalJSON(raw []byte) error {
	// The reference spells the name UserName when a user is written, and does not show a read.
	// encoding/json matches keys in any letter case, so Username is read too.
	var record struct {
		UserID             lenient[access.ID]
		UserName, FullName lenient[Text]
		AccountStatus      lenient[flag]
		UserGroup          lenient[struct{ ID *access.ID }]
		Subgroups          RefList
	}
	if err := json.Unmarshal(raw, &record); err != nil {
		return err
	}

	*u = User{
		ID:        record.UserID.value,
		Username:  string(record.UserName.value),
		FullName:  string(record.FullName.value),
		Group:     record.UserGroup.value.ID,
		Subgroups: record.Subgroups,
	}
	if record.AccountStatus.isValid {
		u.Enabled = new(bool(record.AccountStatus.value))
	}
	if record.UserGroup.isNull {
		u.Group = new(access.ID)
	}
	return nil
}

// GetID returns the user's ID. For a user without one, it derives a negative number from the
// username, so that paging can still tell such users apart.
func (u User) GetID() access.ID {
	if u.ID == 0 {
		checksum := crc32.ChecksumIEEE([]byte(u.Username))
		return -access.ID(checksum>>1) - 1
	}
	return u.ID
}

func (u User) missingField() string {
	if u.ID == 0 && u.Username == "" {
		return "UserID and UserName"
	}
	return ""
}

// lenient decodes a T. Where T would fail, it leaves isValid false instead of returning an error.
type lenient[T any] struct {
	value           T
	isValid, isNull bool
}

func (l *lenient[T]) UnmarshalJSON(raw []byte) error {
	if string(raw) == "null" {
		l.isNull = true
		return nil
	}
	var value T
	if json.Unmarshal(raw, &value) == nil {
		l.value = value
		l.isValid = true
	}
	return nil
}
