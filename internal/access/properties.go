package access

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Properties holds a user group's properties by name. Each one restricts the data that members see.
type Properties map[string]string

// Names returns the names in sorted order.
func (p Properties) Names() []string {
	return slices.Sorted(maps.Keys(p))
}

// Diff returns the change that turns p into planned. The change has the new value of each property
// that differs, and "" for each property to remove. If planned is nil, the properties are not
// managed, and the change is empty.
func (p Properties) Diff(planned Properties) Properties {
	change := Properties{}
	if planned == nil {
		return change
	}
	for name := range p {
		if planned[name] == "" {
			change[name] = ""
		}
	}
	for name, value := range planned {
		if !MatchesStored(p[name], value) {
			change[name] = value
		}
	}
	return change
}

// Apply returns a copy of p with a change from Diff made. The result is never nil.
func (p Properties) Apply(change Properties) Properties {
	changed := Properties{}
	maps.Copy(changed, p)
	maps.Copy(changed, change)
	maps.DeleteFunc(changed, func(_, value string) bool { return value == "" })
	return changed
}

// TakesID reports whether a property's value must be the ID of something, such as a device group.
func TakesID(property string) bool {
	return strings.HasPrefix(property, "Restrictive") && strings.HasSuffix(property, "ID")
}

// DeviceGroupProperty limits members to one device group and those below it.
const DeviceGroupProperty = "RestrictiveDeviceGroupID"

// MenuProperties choose a menu. A group without one gets the default menu, so setting one can add
// tools as well as take them away.
var MenuProperties = []string{"RestrictiveEventMenuID", "RestrictiveTopologyMenuID", "RestrictiveVisionMenuID"}

// Restricts reports whether a property is set to a value that restricts anything. A property that names
// a group of things counts only as a whole number above 1. Everything is below the root group, which has
// the ID 1, and nothing says what a server makes of any other value.
func (p Properties) Restricts(name string) bool {
	if !TakesGroupID(name) {
		return p[name] != ""
	}
	const rootGroup = 1
	value := strings.TrimSpace(p[name])
	id, err := strconv.ParseInt(value, 10, 32)
	return err == nil && IsID(value) && id > rootGroup
}

// TakesGroupID reports whether a property's value is the ID of a group of devices, links or other things.
func TakesGroupID(property string) bool {
	return TakesID(property) && strings.HasSuffix(property, "GroupID")
}
