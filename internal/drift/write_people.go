package drift

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/team"
	"terraform-provider-unifiedassurance/internal/yamledit"
)

// fileOf returns the path of the file that has a group's entry, and so its people. A new entry is in the main file.
func (w *writer) fileOf(groupKey string) string {
	place, exists := w.files.GroupEntries[groupKey]
	if !exists {
		return w.files.Fallback.Path
	}
	return place.Path
}

// keyOf returns the key of a group's entry. A new group has none if the editor has refused its entry.
func (w *writer) keyOf(groupName string) (string, error) {
	key, exists := w.groupKeys[access.Normalize(groupName)]
	if !exists {
		return "", yamledit.ErrShared
	}
	return key, nil
}

func (w *writer) addPerson(user access.User, groupName string) error {
	key, err := w.keyOf(groupName)
	if err != nil {
		return err
	}
	return w.addLine(user.Username, key, team.PersonEntry(user, key))
}

// addLine puts a person's line after those of the others in the same group.
func (w *writer) addLine(username, groupKey string, line yamledit.Content) error {
	after, hasPeople := w.lastLineOfGroup[groupKey]
	if !hasPeople {
		after = atEnd
	}
	err := w.insert(w.fileOf(groupKey), team.PeopleSection, after, line)
	if err == nil {
		w.want.People[access.Normalize(username)] = groupKey
	}
	return err
}

func (w *writer) removePerson(username string) error {
	place := w.files.PersonLines[username]
	people, _, err := w.section(place.Path, team.PeopleSection)
	if err == nil {
		err = people.Remove(place.Index)
	}
	if err == nil {
		delete(w.want.People, username)
	}
	return err
}

// movePerson takes the username as the files spell it.
func (w *writer) movePerson(username string, user access.User, groupName string) error {
	key, err := w.keyOf(groupName)
	if err != nil {
		return err
	}
	place := w.files.PersonLines[username]
	if w.fileOf(key) == place.Path {
		err := w.editEntry(place, team.PeopleSection, func(line yamledit.Map) error { return line.Set("group", yamledit.Text(key)) })
		if err == nil {
			w.want.People[username] = key
		}
		return err
	}

	// The line goes to the other file, and takes its comment along.
	people, _, err := w.section(place.Path, team.PeopleSection)
	if err != nil {
		return err
	}
	user.Username = username
	line := team.PersonEntry(user, key).WithComment(people.Comment(place.Index))
	return w.editors[place.Path].Try(func() error {
		if err := people.Remove(place.Index); err != nil {
			return err
		}
		return w.addLine(username, key, line)
	})
}
