package api

import (
	"encoding/json"
	"regexp"
	"strings"
)

// Property is something that can restrict a group.
type Property struct {
	ID          ID   `json:"PropertyID"`
	Name        Text `json:"PropertyName"`
	Description Text
}

// Key is the ID.
func (p Property) Key() ID { return p.ID }

func (p Property) missing() string {
	if p.ID == 0 || p.Name == "" {
		return "PropertyID or PropertyName"
	}
	return ""
}

// Setting is an entry of a group's Properties.
type Setting struct {
	Property
	// Value is empty for a property that is not set.
	Value string
	// Raw is the entry as it is sent.
	Raw json.RawMessage
}

// plainNumber has at most the digits that every JSON reader keeps exact.
var plainNumber = regexp.MustCompile(`^(0|-?[1-9][0-9]{0,14})$`)

// Set gives the property a value, or none for "".
func (p Property) Set(value string) Setting {
	entry := struct {
		Property
		PropertyValue json.RawMessage
	}{Property: p}
	if plainNumber.MatchString(value) {
		entry.PropertyValue = json.RawMessage(value)
	} else if value != "" {
		entry.PropertyValue, _ = json.Marshal(value) // a string always marshals
	}
	raw, _ := json.Marshal(entry) // so does this
	return Setting{p, value, raw}
}

// Settings has every entry of the group's Properties. It is nil if they are absent or of no known shape.
func (g Group) Settings() []Setting {
	var entries []json.RawMessage
	if json.Unmarshal(g.Rest[GroupProperties], &entries) != nil {
		return nil
	}
	settings := make([]Setting, len(entries))
	for i, raw := range entries {
		var entry struct {
			Property
			PropertyValue json.RawMessage
		}
		if json.Unmarshal(raw, &entry) != nil || entry.Name == "" {
			return nil
		}
		var value Text
		if json.Unmarshal(entry.PropertyValue, &value) != nil {
			value = Text(entry.PropertyValue)
		}
		if settings[i] = (Setting{Property: entry.Property, Raw: raw}); strings.TrimSpace(string(value)) != "" {
			settings[i].Value = string(value)
		}
	}
	return settings
}

// Values has the properties that are set, by name. It is nil where Settings is.
func (g Group) Values() map[string]string {
	settings := g.Settings()
	if settings == nil {
		return nil
	}
	values := map[string]string{}
	for _, setting := range settings {
		if setting.Value != "" {
			values[string(setting.Name)] = setting.Value
		}
	}
	return values
}

// SettingsArray is the value of a group's Properties.
func SettingsArray(settings []Setting) json.RawMessage {
	entries := make([]json.RawMessage, len(settings))
	for i, setting := range settings {
		entries[i] = setting.Raw
	}
	array, _ := json.Marshal(entries) // each is valid JSON
	return array
}
