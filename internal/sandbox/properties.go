package sandbox

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// PropertiesPath lists the properties that groups can have.
const PropertiesPath = "/api/AAA/UserGroupProperties"

// PropertyNames are in the order of their IDs. Only the first is from the reference.
var PropertyNames = []string{"RestrictiveDeviceGroupID", "RestrictiveDashboardGroupID", "RestrictiveFilterGroupID"}

type setting = map[string]json.RawMessage

func (s *Sandbox) propertyRecord(name string) setting {
	return setting{"PropertyID": s.number(slices.Index(PropertyNames, name) + 1), "PropertyName": json.RawMessage(strconv.Quote(name)), "Description": json.RawMessage(`"Limits what members see"`)}
}

func (s *Sandbox) listProperties(r *http.Request) response {
	return list(s, r, slices.Clone(PropertyNames), s.propertyRecord, columns[string]{
		"PropertyID": func(name string) string { return strconv.Itoa(slices.Index(PropertyNames, name) + 1) },
	})
}

func plain(value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}

func settingsOf(text string) (settings []setting) {
	_ = json.Unmarshal([]byte(text), &settings) // empty text is none
	return settings
}

// Restrictions has the group's properties by name.
func (g Group) Restrictions() map[string]string {
	values := map[string]string{}
	for _, entry := range settingsOf(g.Properties) {
		values[plain(entry["PropertyName"])] = plain(entry["PropertyValue"])
	}
	return values
}

// Restricted is a group's Properties for these values.
func Restricted(values map[string]string) string {
	var settings []setting
	for id, name := range PropertyNames {
		if values[name] != "" {
			settings = append(settings, setting{"PropertyID": number(strconv.Itoa(id + 1)), "PropertyName": number(strconv.Quote(name)), "PropertyValue": number(strconv.Quote(values[name]))})
		}
	}
	return settingsText(&settings, "")
}

// storedProperties is what a write leaves of a group's properties. One without a value is not set.
func (s *Sandbox) storedProperties(before string, sent []setting) (string, error) {
	for _, entry := range sent {
		if id := slices.Index(PropertyNames, plain(entry["PropertyName"])) + 1; id == 0 || plain(entry["PropertyID"]) != strconv.Itoa(id) {
			return "", fmt.Errorf("no property %s has the ID %s", entry["PropertyName"], entry["PropertyID"])
		}
	}
	for _, old := range settingsOf(before) {
		isSent := slices.ContainsFunc(sent, func(entry setting) bool { return plain(entry["PropertyName"]) == plain(old["PropertyName"]) })
		if !isSent && s.options.Dialect.Has(dialects.PropertyPutKeeps) {
			sent = append(sent, old)
		}
	}
	sent = slices.DeleteFunc(sent, func(entry setting) bool { return plain(entry["PropertyValue"]) == "" })
	return settingsText(&sent, ""), nil
}

func (s *Sandbox) shownProperties(group Group) json.RawMessage {
	if !s.options.Dialect.Has(dialects.PropertiesAll) {
		return json.RawMessage(cmp.Or(group.Properties, "[]"))
	}
	settings := settingsOf(group.Properties)
	for i, name := range PropertyNames {
		if _, isSet := group.Restrictions()[name]; !isSet {
			blank := s.propertyRecord(name)
			blank["PropertyValue"] = json.RawMessage([]string{"null", `""`}[i%2])
			settings = append(settings, blank)
		}
	}
	return json.RawMessage(settingsText(&settings, ""))
}
