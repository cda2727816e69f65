package api

import (
	"encoding/json"
	"regexp"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Property is a kind of restriction that a group can have.
type Property struct {
	ID          access.ID `json:"PropertyID"`
	Name        Text      `json:"PropertyName"`
	Description Text
}

// GetID returns the property's ID.
func (p Property) GetID() access.ID {
	return p.ID
}

func (p Property) missingField() string {
	if p.ID == 0 || p.Name == "" {
		return "PropertyID or PropertyName"
	}
	return ""
}

// PropertyEntry is one entry of a group's Properties array.
type PropertyEntry struct {
	Property
	// Value is empty if the property is not set.
	Value string
	// Raw is the entry as it is sent to the server.
	Raw json.RawMessage
}

type wireProperty struct {
	Property
	PropertyValue json.RawMessage
}

// plainNumber matches an integer that is short enough for every JSON reader to keep exact.
var plainNumber = regexp.MustCompile(`^(0|-?[1-9][0-9]{0,14})$`)

// WithValue returns an entry that sets the property. For "", the entry's value is null.
// Oracle types the value as an integer, so a plain number is sent as a number.
func (p Property) WithValue(value string) PropertyEntry {
	// Marshalling strings and numbers cannot fail, so the errors below are ignored.
	entry := wireProperty{Property: p}
	if plainNumber.MatchString(value) {
		entry.PropertyValue = json.RawMessage(value)
	} else if value != "" {
		entry.PropertyValue, _ = json.Marshal(value)
	}
	raw, _ := json.Marshal(entry)
	return PropertyEntry{Property: p, Value: value, Raw: raw}
}

// PropertyEntries returns every entry of the group's Properties array.
// It returns nil if the array is absent or in a shape that the provider does not know.
func (g Group) PropertyEntries() []PropertyEntry {
	var rawEntries []json.RawMessage
	if json.Unmarshal(g.OtherFields[GroupProperties], &rawEntries) != nil {
		return nil
	}

	entries := make([]PropertyEntry, len(rawEntries))
	for i, raw := range rawEntries {
		var entry wireProperty
		if json.Unmarshal(raw, &entry) != nil || entry.Name == "" {
			return nil
		}
		entries[i] = PropertyEntry{Property: entry.Property, Value: decodePropertyValue(entry.PropertyValue), Raw: raw}
	}
	return entries
}

// decodePropertyValue returns "" for a null or blank value, and the raw JSON for one that is
// neither a string nor a number.
func decodePropertyValue(raw json.RawMessage) string {
	var value Text
	if json.Unmarshal(raw, &value) != nil {
		value = Text(raw)
	}
	if strings.TrimSpace(string(value)) == "" {
		return ""
	}
	return string(value)
}

// PropertyValues returns the properties that are set. It returns nil whenever PropertyEntries does.
func (g Group) PropertyValues() access.Properties {
	entries := g.PropertyEntries()
	if entries == nil {
		return nil
	}
	values := access.Properties{}
	for _, entry := range entries {
		if entry.Value != "" {
			values[string(entry.Name)] = entry.Value
		}
	}
	return values
}

// EncodeProperties returns the value for a group's Properties array.
func EncodeProperties(entries []PropertyEntry) json.RawMessage {
	rawEntries := make([]json.RawMessage, len(entries))
	for i, entry := range entries {
		rawEntries[i] = entry.Raw
	}
	array, _ := json.Marshal(rawEntries) // Each entry is valid JSON already.
	return array
}
