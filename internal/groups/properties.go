package groups

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// PropertyList holds the properties that groups can have.
type PropertyList struct {
	byName map[string]api.Property
	// Unavailable is set if the server has no list of properties, or the account may not read it.
	// The list then has only the properties that some group's record shows.
	Unavailable error
}

// Names returns the properties' names in sorted order.
func (l PropertyList) Names() []string {
	return slices.Sorted(maps.Keys(l.byName))
}

// Properties returns the properties that groups can have. The run reads them only once.
func (s *Store) Properties(ctx context.Context) (PropertyList, error) {
	return s.properties.Get(ctx)
}

// ServerKeepsOmittedProperties reports whether the server has been seen to keep a property that an update left out.
func (s *Store) ServerKeepsOmittedProperties() bool {
	return s.records.ServerKeepsOmittedEntries()
}

// CheckProperties returns a problem for each property that the server does not have.
func (s *Store) CheckProperties(ctx context.Context, properties access.Properties) error {
	_, err := s.entriesFor(ctx, nil, properties)
	return err
}

func (s *Store) loadProperties(ctx context.Context) (PropertyList, error) {
	list := PropertyList{byName: map[string]api.Property{}}
	properties, err := s.client.Properties.List(ctx)
	if class := api.ClassOf(err); class == api.Denied || class == api.NoRoute {
		list.Unavailable = err
		properties, err = s.propertiesInUse(ctx)
	}
	for _, property := range properties {
		list.byName[string(property.Name)] = property
	}
	return list, err
}

func (s *Store) propertiesInUse(ctx context.Context) ([]api.Property, error) {
	listed, err := s.records.ListCached(ctx)
	if err != nil {
		return nil, err
	}
	records, err := s.records.Complete(ctx, listed)
	if err != nil {
		return nil, err
	}

	var properties []api.Property
	for _, record := range records {
		for _, entry := range record.PropertyEntries() {
			properties = append(properties, entry.Property)
		}
	}
	return properties, nil
}

// entriesFor returns an entry to send for each property of a change. The argument current has the
// group's entries, or is nil for a new group. The list of properties is read only if current lacks one.
func (s *Store) entriesFor(ctx context.Context, current []api.PropertyEntry, change access.Properties) ([]api.PropertyEntry, error) {
	var entries []api.PropertyEntry
	var problems []error
	for _, name := range change.Names() {
		value := change[name]
		position := slices.IndexFunc(current, func(entry api.PropertyEntry) bool { return string(entry.Name) == name })
		if position >= 0 {
			entries = append(entries, current[position].WithValue(value))
			continue
		}
		if value == "" && current != nil {
			// The property is to be removed, and the group does not have it.
			continue
		}

		list, err := s.properties.Get(ctx)
		if err != nil {
			return nil, err
		}
		property, exists := list.byName[name]
		if exists {
			entries = append(entries, property.WithValue(value))
		} else {
			problems = append(problems, list.unknownProperty(name))
		}
	}
	return entries, errors.Join(problems...)
}

func (l PropertyList) unknownProperty(name string) error {
	const summary = "Unknown property"
	suggestion := access.Suggest(name, l.Names())
	if l.Unavailable != nil {
		return access.Problemf(summary,
			"No user group on the server has a property %q.%s\nThe server would not list its properties, so the provider knows only those that groups have. "+
				"Set the property on any group once in the web interface, or let the account read the list.\n\n%s",
			name, suggestion, l.Unavailable).OnProperty(name)
	}
	return access.Problemf(summary, "The server has no property %q.%s\nIt has %s.",
		name, suggestion, cmp.Or(access.JoinQuoted(l.Names()), "none")).OnProperty(name)
}
