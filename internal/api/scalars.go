package api

import (
	"bytes"
	"encoding/json"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
)

// Servers differ on whether they quote numbers, so the types in this file accept both forms.

// count is the total of a list.
type count int

func (c *count) UnmarshalJSON(raw []byte) error {
	var number access.ID
	err := number.UnmarshalJSON(raw)
	*c = count(number)
	return err
}

// flag is a boolean that the server writes as 0 or 1.
type flag bool

// UnmarshalJSON fails on a value that it does not know, because guessing false could hide a grant.
func (f *flag) UnmarshalJSON(raw []byte) error {
	switch string(bytes.Trim(raw, `"`)) {
	case "1", "true":
		*f = true
	case "0", "false", "null", "":
		*f = false
	default:
		return fmt.Errorf("%s is not a flag", raw)
	}
	return nil
}

func (f flag) MarshalJSON() ([]byte, error) {
	if f {
		return []byte("1"), nil
	}
	return []byte("0"), nil
}

// Text is a string that may arrive as a number, as the name of an old role called 1234 can.
type Text string

// UnmarshalJSON accepts a string, a number and null.
func (t *Text) UnmarshalJSON(raw []byte) error {
	isNumber := raw[0] == '-' || (raw[0] >= '0' && raw[0] <= '9')
	if isNumber {
		*t = Text(raw)
		return nil
	}
	return json.Unmarshal(raw, (*string)(t))
}
