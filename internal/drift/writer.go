package drift

import (
	"maps"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/team"
	"terraform-provider-unifiedassurance/internal/yamledit"
)

// writer edits the texts of team files. Each of its changes happens to the text and to want, or to neither.
type writer struct {
	original map[string]string
	// editors has an editor for each file that has been touched.
	editors map[string]*yamledit.Editor
	files   team.Files
	// want is the team that the edited files must decode to.
	want team.Team

	// roleKeys and groupKeys have the key of each entry, old or new, by the name of its record.
	roleKeys, groupKeys map[string]string
	// lastLineOfGroup has the index of each group's last person, by the group's key.
	lastLineOfGroup map[string]int
	// newSections has the items for the sections that are missing or empty, in the order of their first item.
	newSections []newSection

	imports    string
	newImports strings.Builder
}

type newSection struct {
	path, name string
	items      []yamledit.Content
}

func newWriter(texts map[string]string, imports string, files team.Files) *writer {
	w := &writer{
		original:        texts,
		editors:         map[string]*yamledit.Editor{},
		files:           files,
		want:            files.Team,
		roleKeys:        map[string]string{},
		groupKeys:       map[string]string{},
		lastLineOfGroup: map[string]int{},
		imports:         imports,
	}
	w.want.Roles = maps.Clone(files.Roles)
	w.want.Groups = maps.Clone(files.Groups)
	w.want.People = maps.Clone(files.People)
	for key, role := range files.Roles {
		w.roleKeys[role.Name] = key
	}
	for key, group := range files.Groups {
		w.groupKeys[group.ServerName()] = key
	}
	for username, key := range files.People {
		w.lastLineOfGroup[key] = max(w.lastLineOfGroup[key], files.PersonLines[username].Index)
	}
	return w
}

// section returns a section of a file, and false if it is missing or empty.
func (w *writer) section(path, name string) (yamledit.List, bool, error) {
	if w.editors[path] == nil {
		editor, err := yamledit.NewEditor(w.original[path])
		if err != nil {
			return yamledit.List{}, false, err
		}
		w.editors[path] = editor
	}
	return w.editors[path].Root().List(name)
}

// editEntry keeps the changes that a function makes to an entry only if all of them succeed.
func (w *writer) editEntry(place team.Place, section string, change func(yamledit.Map) error) error {
	list, _, err := w.section(place.Path, section)
	if err != nil {
		return err
	}
	entry, err := list.Map(place.Index)
	if err != nil {
		return err
	}
	return w.editors[place.Path].Try(func() error { return change(entry) })
}

// atEnd stands for the index of a section's last item.
const atEnd = -1

// insert adds an item to a section, after the one at an index and in that one's style.
func (w *writer) insert(path, section string, after int, item yamledit.Content) error {
	list, exists, err := w.section(path, section)
	if err != nil {
		return err
	}
	if exists {
		if after == atEnd {
			after = list.Len() - 1
		}
		list.InsertAfter(after, item.Inline(after < 0 || list.IsInline(after)))
		return nil
	}

	for i, s := range w.newSections {
		if s.path == path && s.name == section {
			w.newSections[i].items = append(w.newSections[i].items, item)
			return nil
		}
	}
	w.newSections = append(w.newSections, newSection{path: path, name: section, items: []yamledit.Content{item}})
	return nil
}

// texts returns the new content of each file that has changed.
func (w *writer) texts() (map[string]string, error) {
	for _, s := range w.newSections {
		if err := w.editors[s.path].Root().Set(s.name, yamledit.ListOf(s.items...)); err != nil {
			return nil, err
		}
	}
	changed := map[string]string{}
	for path, editor := range w.editors {
		text, err := editor.Text()
		if err != nil {
			return nil, err
		}
		if text != w.original[path] {
			changed[path] = text
		}
	}
	return changed, nil
}

// freeKey returns a key for a new entry. It is the one that export would use, unless another entry has
// that, or an import block for another record.
func freeKey[Entry any](w *writer, kind access.Kind, key string, id access.ID, entries map[string]Entry) string {
	isTaken := func(key string) bool {
		for other := range entries {
			if strings.EqualFold(other, key) {
				return true
			}
		}
		return strings.Contains(w.imports, export.ImportTarget(kind, key)) && !w.hasImport(kind, key, id)
	}
	for isTaken(key) {
		key += "_" + id.String()
	}
	return key
}

func (w *writer) hasImport(kind access.Kind, key string, id access.ID) bool {
	return strings.Contains(strings.ReplaceAll(w.imports, "\r\n", "\n"), strings.TrimSpace(export.ImportBlock(kind, key, id)))
}

func (w *writer) addImport(kind access.Kind, key string, id access.ID) {
	if !w.hasImport(kind, key, id) {
		w.newImports.WriteString(export.ImportBlock(kind, key, id))
	}
}
