package planfile

import (
	"regexp"
	"strconv"
	"strings"
)

// indexPattern matches the key of an instance, such as [0] or ["a"].
const indexPattern = `\[(?:"(?:[^"\\]|\\.)*"|[0-9]+)\]`

var (
	indexes     = regexp.MustCompile(indexPattern)
	addressStep = regexp.MustCompile(`([^.\[]+)(` + indexPattern + `)?(?:` + indexPattern + `)*`)
)

// step is one name in an address or a reference, with the first index that follows it.
type step struct {
	name, index string
}

// steps is a parsed address or reference, such as module.a["x"].id.
type steps []step

func parseSteps(address string) steps {
	var parsed steps
	for _, match := range addressStep.FindAllStringSubmatch(address, -1) {
		parsed = append(parsed, step{name: match[1], index: match[2]})
	}
	return parsed
}

// at returns the step at a position, or the zero step if the address is shorter.
func (s steps) at(position int) step {
	if position >= len(s) {
		return step{}
	}
	return s[position]
}

func withoutIndexes(address string) string {
	return indexes.ReplaceAllString(address, "")
}

// inModule returns the absolute form of an address that is relative to a module instance.
func inModule(module, address string) string {
	if module == "" {
		return address
	}
	return module + "." + address
}

// splitModule splits the address of a module instance into that of its parent, and its own call.
func splitModule(module string) (parent string, call step) {
	parsed := parseSteps(module)
	for len(parsed) > 2 {
		parent = inModule(parent, "module."+parsed[1].name+parsed[1].index)
		parsed = parsed[2:]
	}
	return parent, parsed.at(1)
}

// instanceKey returns the for_each key in an index such as ["a"], or "" for any other index.
func instanceKey(index string) string {
	key, _ := strconv.Unquote(strings.Trim(index, "[]"))
	return key
}
