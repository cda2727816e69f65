package policy

import (
	"maps"
	"slices"
	"strconv"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// LimitField is the name of the limit on users who lose access, in the file and in reports.
const LimitField = "max_users_losing_access"

// kinds has the fields of which a rule has exactly one, each with the function that reads it.
var kinds = map[string]func(d decoder, rule yamlfile.Object, field string) Kind{
	"forbid":              decodeForbidAny,
	"forbid_together":     decodeForbidTogether,
	"require_restriction": decodeRequireRestriction,
}

// Decode reads a policy file. If the file has mistakes, the error is a yamlfile.Mistakes that has them all.
func Decode(text string) (Policy, error) {
	file, err := yamlfile.Parse("", text)
	if err != nil {
		return Policy{}, err
	}
	policy := decoder{file}.decodeFile()
	if err := file.Err(); err != nil {
		return Policy{}, err
	}
	return policy, nil
}

// decoder adds each mistake to the file.
type decoder struct {
	*yamlfile.File
}

func (d decoder) decodeFile() Policy {
	const emptyMistake = `The policy has no rules, so it would pass everything. Add a "rules:" section.`
	if d.Root == nil {
		d.Addf(1, emptyMistake)
		return Policy{}
	}
	top, isMap := d.Object(yamlfile.Item{Line: d.Root.Line, Value: d.Root}, "The policy", "rules", LimitField, HiddenField)
	if !isMap {
		return Policy{}
	}
	if !top.Has("rules") && !top.Has(LimitField) {
		d.Addf(top.LineOf("rules"), emptyMistake)
	}

	policy := Policy{MaxUsersLosingAccess: d.decodeLimit(top), IgnoresHidden: top.Bool(HiddenField, false)}
	lineOfName := map[string]int{}
	for _, item := range top.List("rules") {
		rule := d.decodeRule(item)
		earlierLine, isRepeated := lineOfName[rule.Name]
		if isRepeated && rule.Name != "" {
			d.Addf(rule.Line, "The rule on line %d is named %q too. Give each rule a name of its own.", earlierLine, rule.Name)
		}
		lineOfName[rule.Name] = rule.Line
		policy.Rules = append(policy.Rules, rule)
	}
	return policy
}

func (d decoder) decodeLimit(top yamlfile.Object) *int {
	if !top.IsWritten(LimitField) {
		return nil
	}
	text := top.Text(LimitField)
	limit, err := strconv.Atoi(text)
	if err != nil || limit < 0 {
		d.Addf(top.LineOf(LimitField), "%s is %q. Write a whole number, such as 20, or delete the line for no limit.", LimitField, text)
	}
	return &limit
}

func (d decoder) decodeRule(item yamlfile.Item) Rule {
	kindFields := slices.Sorted(maps.Keys(kinds))
	entry, isMap := d.Object(item, "This rule", slices.Concat([]string{"name"}, kindFields, []string{"only_groups", "except"})...)
	if !isMap {
		return Rule{}
	}
	entry.Require("name")
	rule := Rule{Name: entry.Text("name"), Line: entry.Line, onlyGroups: d.decodeOnlyGroups(entry)}

	written := slices.DeleteFunc(slices.Clone(kindFields), func(field string) bool { return !entry.IsWritten(field) })
	switch {
	case len(written) == 0:
		d.Addf(entry.Line, "This rule forbids nothing. Give it one of %s.", access.JoinWords(kindFields))
	case len(written) > 1:
		d.Addf(entry.Line, "This rule has %s, but may have only one of them. Make each a rule of its own.", access.JoinWords(written))
	default:
		entry.Require(written[0])
		rule.kind = kinds[written[0]](d, entry, written[0])
	}

	for _, exception := range entry.List("except") {
		rule.exceptions = append(rule.exceptions, d.decodeException(exception))
	}
	return rule
}

// decodeOnlyGroups refuses an empty list, which would switch the rule off.
func (d decoder) decodeOnlyGroups(rule yamlfile.Object) []string {
	const field = "only_groups"
	var names []string
	for _, item := range rule.List(field) {
		names = append(names, d.Text(item.Value, "A group"))
	}
	if rule.IsWritten(field) && (len(names) == 0 || slices.Contains(names, "")) {
		d.Addf(rule.LineOf(field), "%s needs the names of groups, as in [Leavers]. Delete the line for a rule about everyone.", field)
	}
	return names
}

func (d decoder) decodePatterns(rule yamlfile.Object, field string) Patterns {
	items := rule.List(field)
	if rule.Has(field) && len(items) == 0 {
		d.Addf(rule.LineOf(field), "%s lists no permission. Write a list such as [global/SUPER, AAA/Roles:update].", field)
	}
	var patterns Patterns
	for _, item := range items {
		pattern, err := ParsePattern(d.Text(item.Value, "A permission"))
		if err != nil {
			d.Addf(item.Line, "%s", err)
		}
		patterns = append(patterns, pattern)
	}
	return patterns
}

func (d decoder) decodeException(item yamlfile.Item) Exception {
	entry, isMap := d.Object(item, "This exception", "user", "group", "until", "reason")
	if !isMap {
		return Exception{}
	}
	if entry.Has("user") == entry.Has("group") {
		d.Addf(entry.Line, "An exception is for one user or one group. Write either { user: NAME } or { group: NAME }.")
	}
	return Exception{Line: entry.Line, User: entry.Name("user"), Group: entry.Name("group"), Until: entry.LastDay("until"), Reason: entry.Text("reason")}
}
