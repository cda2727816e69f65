package planfile

import "regexp"

const key = `\[(?:"(?:[^"\\]|\\.)*"|[0-9]+)\]`

var (
	keys    = regexp.MustCompile(key)
	segment = regexp.MustCompile(`([^.\[]+)(` + key + `)?(?:` + key + `)*`)
)

func withoutKeys(address string) string { return keys.ReplaceAllString(address, "") }

// part is a name in an address, with the first key that follows it.
type part struct{ name, key string }

// partsOf ends with empty parts, so that a short address needs no checks.
func partsOf(address string) (parts []part) {
	for _, match := range segment.FindAllStringSubmatch(address, -1) {
		parts = append(parts, part{match[1], match[2]})
	}
	return append(parts, part{}, part{}, part{})
}

func within(module, address string) string {
	if module == "" {
		return address
	}
	return module + "." + address
}

// splitModule gives the parent of a module's instance, and the name of its call.
func splitModule(module string) (parent, call string) {
	parts := partsOf(module)
	for ; parts[2].name != ""; parts = parts[2:] {
		parent = within(parent, "module."+parts[1].name+parts[1].key)
	}
	return parent, parts[1].name
}
