package groups

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
)

// PropertyList is the properties that groups can have, by name.
type PropertyList struct {
	known map[string]api.Property
	// Denial is why the server would not list them. The names then come from groups' records.
	Denial error
}

// Names are sorted.
func (l PropertyList) Names() []string { return slices.Sorted(maps.Keys(l.known)) }

// Properties is read once for the run, and only if it is asked for.
func (s *Store) Properties(ctx context.Context) (PropertyList, error) { return s.properties.Get(ctx) }

// KeepsProperties reports whether the server has been seen to keep a property that it was not sent.
func (s *Store) KeepsProperties() bool { return s.keepsProperties.Load() }

func (s *Store) loadProperties(ctx context.Context) (PropertyList, error) {
	list := PropertyList{known: map[string]api.Property{}}
	listed, err := s.client.Properties.List(ctx)
	if api.MeaningOf(err) == api.Denied {
		list.Denial = err
		listed, err = s.propertiesInUse(ctx)
	}
	for _, property := range listed {
		list.known[string(property.Name)] = property
	}
	return list, err
}

func (s *Store) propertiesInUse(ctx context.Context) (properties []api.Property, err error) {
	records, err := s.records.Known(ctx)
	if err == nil {
		records, err = s.records.CompleteAll(ctx, records, showsProperties)
	}
	for _, record := range records {
		for _, setting := range record.Settings() {
			properties = append(properties, setting.Property)
		}
	}
	return properties, err
}

// CheckProperties finds the names that the server lacks.
func (s *Store) CheckProperties(ctx context.Context, names access.Properties) error {
	_, err := s.settingsFor(ctx, nil, names)
	return err
}

// settingsFor has an entry for each property of a change. One that the group has already needs no list.
func (s *Store) settingsFor(ctx context.Context, read []api.Setting, change access.Properties) (settings []api.Setting, err error) {
	var faults []error
	for _, name := range change.Names() {
		if at := slices.IndexFunc(read, func(s api.Setting) bool { return string(s.Name) == name }); at >= 0 {
			settings = append(settings, read[at].Set(change[name]))
			continue
		}
		if change[name] == "" && read != nil {
			continue
		}
		list, err := s.properties.Get(ctx)
		if err != nil {
			return nil, err
		}
		if property, exists := list.known[name]; exists {
			settings = append(settings, property.Set(change[name]))
		} else {
			faults = append(faults, list.unknown(name))
		}
	}
	return settings, errors.Join(faults...)
}

func (l PropertyList) unknown(name string) error {
	problem := access.Problemf("Unknown property", "The server has no property %q.%s\nIt has %s.", name, access.Suggest(name, l.Names()), cmp.Or(access.JoinQuoted(l.Names()), "none"))
	if l.Denial != nil {
		problem.Detail = fmt.Sprintf("No user group on the server has a property %q.%s\nThe server would not list its properties, so only those of its groups are known. "+
			"Set it on any group once in the web interface, or let the account read the list.\n\n%s", name, access.Suggest(name, l.Names()), l.Denial)
	}
	return problem.OnProperty(name)
}
