package access

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// ID is the server's number for a record. Zero means "no record".
type ID int32

func (id ID) String() string {
	return strconv.Itoa(int(id))
}

// PlaceholderID returns the nth ID, counted from zero, that stands for a record which a plan has yet to create.
// A server issues only positive IDs, so these are negative.
func PlaceholderID(n int) ID {
	return ID(-1 - n)
}

// IsPlaceholder reports whether the ID stands for a record that does not exist yet.
func (id ID) IsPlaceholder() bool {
	return id < 0
}

// UnmarshalJSON accepts 7 and "7", because some servers quote their numbers.
// It leaves the ID unchanged for null and for an empty string.
func (id *ID) UnmarshalJSON(raw []byte) error {
	if string(raw) == "null" || string(raw) == `""` {
		return nil
	}
	value, err := strconv.ParseUint(string(bytes.Trim(raw, `"`)), 10, 31)
	if err != nil {
		return fmt.Errorf("%s is not an ID or a count", raw)
	}
	*id = ID(value)
	return nil
}

// IsID reports whether text is an ID rather than a name. The server refuses names that consist of
// digits, so the two cannot be confused.
func IsID(text string) bool {
	return text != "" && strings.Trim(text, "0123456789") == ""
}

// Ref identifies a role, a user group or a user. A server can give the ID of a deleted record to a
// new one, and two servers use the same IDs, so writes also compare the name.
// The name is empty if it is not known.
type Ref struct {
	ID   ID
	Name string
}
