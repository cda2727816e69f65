package team

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Decode reads a single team file for a caller that knows nothing of until, and so refuses a line that has it.
// If the file has mistakes, the error is a yamlfile.Mistakes that has them all.
func Decode(text string) (Team, error) {
	files, err := decode(map[string]string{"": text}, false)
	return files.Team, err
}

// DecodeFiles reads team files as one. texts has the content of each, by its path.
// If they have mistakes, the error is a yamlfile.Mistakes that has them all.
func DecodeFiles(texts map[string]string) (Files, error) {
	if len(texts) == 0 {
		return Files{}, errors.New("there is no team file. Name at least the one that has fallback_group")
	}
	return decode(texts, true)
}

// topLevel is the map that one file consists of.
type topLevel struct {
	file *yamlfile.File
	top  yamlfile.Object
}

func decode(texts map[string]string, allowsUntil bool) (Files, error) {
	parsed, err := parseAll(texts)
	if err != nil {
		// Without that file's entries, the references in the others would all look wrong.
		return Files{}, err
	}

	d := newDecoder(allowsUntil)
	tops := d.decodeSettings(parsed)

	// Each section refers only to those before it in this order, whatever the order in the files.
	d.decodeSection(tops, RolesSection, d.decodeRole)
	d.roleKeys = slices.Collect(maps.Keys(d.team.Roles))
	d.decodeSection(tops, GroupsSection, d.decodeGroup)
	d.groupKeys = slices.Collect(maps.Keys(d.team.Groups))
	d.decodeSection(tops, PeopleSection, d.decodePerson)

	var errs []error
	for _, file := range parsed {
		errs = append(errs, file.Err())
	}
	if err := yamlfile.JoinMistakes(errs); err != nil {
		return Files{}, err
	}
	return d.team, nil
}

// parseAll returns the files sorted by path.
func parseAll(texts map[string]string) ([]*yamlfile.File, error) {
	var files []*yamlfile.File
	var errs []error
	for _, path := range slices.Sorted(maps.Keys(texts)) {
		file, err := yamlfile.Parse(path, texts[path])
		files = append(files, file)
		errs = append(errs, err)
	}
	return files, yamlfile.JoinMistakes(errs)
}

// decodeSettings finds the main file, and reads its settings. It returns the top level of each file, the main file's first.
func (d *decoder) decodeSettings(files []*yamlfile.File) []topLevel {
	var tops []topLevel
	hasOtherShape := false
	for _, file := range files {
		if file.Root == nil {
			continue
		}
		top, isMap := file.Object(yamlfile.Item{Line: file.Root.Line, Value: file.Root}, "The file",
			"fallback_group", "exclusive", "skip_missing_users", RolesSection, GroupsSection, PeopleSection)
		hasOtherShape = hasOtherShape || !isMap
		tops = append(tops, topLevel{file: file, top: top})
	}

	main := slices.IndexFunc(tops, func(s topLevel) bool { return strings.TrimSpace(s.top.Name("fallback_group")) != "" })
	if main < 0 {
		if !hasOtherShape {
			explainMissingFallback(files, tops)
		}
		return tops
	}
	tops[0], tops[main] = tops[main], tops[0]

	top, path := tops[0].top, tops[0].file.Path
	d.team.FallbackGroup = top.Name("fallback_group")
	d.team.Fallback = Place{Path: path, Line: top.LineOf("fallback_group")}
	d.team.SkipMissingUsers = top.Bool("skip_missing_users", false)
	d.team.IsExclusive = top.Bool("exclusive", false)

	for _, other := range tops[1:] {
		for _, field := range []string{"fallback_group", "exclusive", "skip_missing_users"} {
			if other.top.Has(field) {
				other.file.Addf(other.top.LineOf(field), "Only one file, the main file, may have %s at its top level, and %s has fallback_group. Delete one of the two lines.", field, path)
			}
		}
	}
	return tops
}

func explainMissingFallback(files []*yamlfile.File, tops []topLevel) {
	subject := "The file"
	if len(files) > 1 {
		subject = "One of the files"
	}
	file, line := files[0], 1
	if len(tops) > 0 {
		file, line = tops[0].file, tops[0].top.LineOf("fallback_group")
	}
	file.Addf(line, "%s needs a fallback_group: the name of the existing user group that leavers go to.", subject)
}

func (d *decoder) decodeSection(tops []topLevel, name string, decodeEntry func(yamlfile.Item, Place)) {
	for _, s := range tops {
		d.File = s.file
		for index, item := range s.top.List(name) {
			decodeEntry(item, Place{Path: s.file.Path, Line: item.Line, Index: index})
		}
	}
}
