package api

import (
	"encoding/json"
	"hash/crc32"
)

// User is an account. It has no field for the record's passwords, so they are never decoded.
// No field fails a record: an odd one spoils only what depends on it.
type User struct {
	ID                 ID
	Username, FullName string
	// Enabled is nil if the status cannot be read.
	Enabled *bool
	// Group is nil if the primary group cannot be read, and zero for a user in none.
	Group     *ID
	Subgroups Members
}

// UnmarshalJSON fails only for something that is no object.
func (u *User) UnmarshalJSON(raw []byte) error {
	var record struct {
		UserID             lenient[ID]
		Username, FullName lenient[Text]
		AccountStatus      lenient[flag]
		UserGroup          lenient[struct{ ID *ID }]
		Subgroups          Members
	}
	if err := json.Unmarshal(raw, &record); err != nil {
		return err
	}
	*u = User{
		ID: record.UserID.value, Username: string(record.Username.value), FullName: string(record.FullName.value),
		Group: record.UserGroup.value.ID, Subgroups: record.Subgroups,
	}
	if record.AccountStatus.isRead {
		u.Enabled = new(bool(record.AccountStatus.value))
	}
	if record.UserGroup.isNull {
		u.Group = new(ID)
	}
	return nil
}

// Key is the ID. A user without one gets a negative number, so that paging still tells such users apart.
func (u User) Key() ID {
	if u.ID == 0 {
		return -ID(crc32.ChecksumIEEE([]byte(u.Username))>>1) - 1
	}
	return u.ID
}

func (u User) missing() string {
	if u.ID == 0 && u.Username == "" {
		return "UserID and Username"
	}
	return ""
}

// lenient stays unread where T would fail.
type lenient[T any] struct {
	value          T
	isRead, isNull bool
}

func (l *lenient[T]) UnmarshalJSON(raw []byte) error {
	var value T
	if l.isNull = string(raw) == "null"; !l.isNull && json.Unmarshal(raw, &value) == nil {
		l.value, l.isRead = value, true
	}
	return nil
}
