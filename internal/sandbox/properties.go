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

// PropertyNames are in the order of their IDs. The first is from Oracle's reference, and the others are made up.
var PropertyNames = []string{"RestrictiveDeviceGroupID", "RestrictiveDashboardGroupID", "RestrictiveFilterGroupID"}

// setting is one property or preference of a group.
type setting = map[string]json.RawMessage

func (s *Sandbox) propertyRecord(name string) setting {
	return setting{
		"PropertyID":   s.number(propertyID(name)),
		"PropertyName": json.RawMessage(strconv.Quote(name)),
		"Description":  json.RawMessage(`"Limits what members see"`),
	}
}

// propertyID returns zero for an unknown name.
func propertyID(name string) int {
	return slices.Index(PropertyNames, name) + 1
}

func (s *Sandbox) listProperties(r *http.Request) response {
	return list(s, r, slices.Clone(PropertyNames), s.propertyRecord, columns[string]{
		"PropertyID": func(name string) string { return strconv.Itoa(propertyID(name)) },
	})
}

// plain returns a JSON string without its quotes, and any other value as it is written.
func plain(value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}

func settingsOf(text string) (settings []setting) {
	_ = json.Unmarshal([]byte(text), &settings) // Empty text does not parse, and rightly gives no settings.
	return settings
}

// Restrictions returns the values of the group's properties, by name.
func (g Group) Restrictions() map[string]string {
	values := map[string]string{}
	for _, entry := range settingsOf(g.Properties) {
		values[plain(entry["PropertyName"])] = plain(entry["PropertyValue"])
	}
	return values
}

// Restricted returns the Properties of a group that has these values.
func Restricted(values map[string]string) string {
	var settings []setting
	for _, name := range PropertyNames {
		if values[name] != "" {
			settings = append(settings, setting{
				"PropertyID":    json.RawMessage(strconv.Itoa(propertyID(name))),
				"PropertyName":  json.RawMessage(strconv.Quote(name)),
				"PropertyValue": json.RawMessage(strconv.Quote(values[name])),
			})
		}
	}
	return settingsText(&settings, "")
}

// storedProperties returns a group's properties after a write. A property without a value is not stored.
func (s *Sandbox) storedProperties(before string, sent []setting) (string, error) {
	for _, entry := range sent {
		id := propertyID(plain(entry["PropertyName"]))
		if id == 0 || plain(entry["PropertyID"]) != strconv.Itoa(id) {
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
		_, isSet := group.Restrictions()[name]
		if !isSet {
			// The reference does not say how a missing value looks, so the sandbox uses both likely forms.
			blank := s.propertyRecord(name)
			blank["PropertyValue"] = json.RawMessage([]string{"null", `""`}[i%2])
			settings = append(settings, blank)
		}
	}
	return json.RawMessage(settingsText(&settings, ""))
}
