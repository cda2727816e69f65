package audit

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Earlier is a JSON report that an earlier audit wrote.
type Earlier struct {
	// Server is the address of the server that it is about.
	Server  string
	entries []entry
}

// ReadEarlier decodes a report. It accepts UTF-8, and UTF-16 with a byte order mark, as PowerShell writes it.
// It refuses a report that lists only some users, since all the others would look new.
func ReadEarlier(input io.Reader) (*Earlier, error) {
	var document struct {
		FormatVersion string `json:"format_version"`
		Server        string `json:"server"`
		Narrowed      bool   `json:"narrowed"`
		Users         []struct {
			entry
			Permissions json.RawMessage `json:"permissions"`
		} `json:"users"`
	}
	const howToMakeOne = "Name a file that audit -format json wrote, without -permission, -user, -group or -since"
	err := json.NewDecoder(transform.NewReader(input, unicode.BOMOverride(transform.Nop))).Decode(&document)
	switch {
	case err != nil || document.Users == nil || document.Server == "":
		return nil, errors.New("this is not a whole JSON report of audit. " + howToMakeOne)
	case document.FormatVersion != formatVersion:
		return nil, fmt.Errorf("this report has the format %q, which this version cannot read. Upgrade the provider", document.FormatVersion)
	case document.Narrowed:
		return nil, errors.New("this report was narrowed to some users, so all the others would look new. " + howToMakeOne)
	}

	earlier := &Earlier{Server: document.Server}
	byText := map[string]*permissions{}
	for _, user := range document.Users {
		text := string(user.Permissions)
		if _, isDecoded := byText[text]; !isDecoded {
			byText[text], err = decodePermissions(user.Permissions)
		}
		if err != nil {
			return nil, fmt.Errorf("the permissions of %q cannot be read: %w. %s", user.Username, err, howToMakeOne)
		}
		user.entry.Permissions = byText[text]
		earlier.entries = append(earlier.entries, user.entry)
	}
	return earlier, nil
}

// change is a user whose entry differs between two reports. Its JSON is a released format.
type change struct {
	Username string `json:"username"`
	// Before is nil for a new account, and After for one that is gone.
	Before *entry `json:"before"`
	After  *entry `json:"after"`
}

// compareWithEarlier returns the changes that fit the filter on either side, and those of their users who still exist.
func compareWithEarlier(earlier []entry, users []listedUser, filter Filter) ([]change, []listedUser) {
	// A server may have two accounts of one name. Those are paired in their order.
	unpaired := map[string][]*entry{}
	for i := range earlier {
		unpaired[earlier[i].Username] = append(unpaired[earlier[i].Username], &earlier[i])
	}

	changes := []change{}
	var changedUsers []listedUser
	for _, user := range users {
		c := change{Username: user.entry.Username, After: &user.entry}
		if entries := unpaired[c.Username]; len(entries) > 0 {
			c.Before = entries[0]
			unpaired[c.Username] = entries[1:]
		}
		isSame := c.Before != nil && c.Before.equals(user.entry)
		if !isSame && (filter.keeps(user.entry) || c.Before != nil && filter.keeps(*c.Before)) {
			changes = append(changes, c)
			changedUsers = append(changedUsers, user)
		}
	}
	for username, entries := range unpaired {
		for _, gone := range entries {
			if filter.keeps(*gone) {
				changes = append(changes, change{Username: username, Before: gone})
			}
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.Username, b.Username) })
	return changes, changedUsers
}
