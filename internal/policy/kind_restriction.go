package policy

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// requireRestriction is the field require_restriction. A person breaks it if one of their groups lacks the restriction.
type requireRestriction struct {
	property string
}

func decodeRequireRestriction(_ decoder, rule yamlfile.Object, field string) Kind {
	return requireRestriction{property: rule.Name(field)}
}

func (k requireRestriction) Needs() Needs {
	return Needs{Properties: []string{k.property}}
}

func (k requireRestriction) Offence(person Person) Offence {
	return Offence{Groups: person.GroupsWithout(k.property), Property: k.property}
}

func (k requireRestriction) CannotTell(person Person) Gap {
	return person.GapInRestrictions()
}

// Added takes the rule as either broken or not. The exception is a group that the plan creates, which
// must have the restriction whoever joins it.
func (k requireRestriction) Added(_, offence Offence) Offence {
	offence.Groups = slices.DeleteFunc(slices.Clone(offence.Groups), func(group access.Group) bool { return !group.ID.IsPlaceholder() })
	return offence
}

func (k requireRestriction) Describe(person Person, offence Offence) prose.Text {
	text := prose.Sentence("access that %s does not restrict", prose.Name(k.property))
	var subgroups []prose.Text
	for _, group := range offence.Groups {
		if group.ID != person.Group.ID {
			subgroups = append(subgroups, prose.Sentence("subgroup %s", prose.Group(group)))
		}
	}
	if len(subgroups) == 0 {
		return text
	}
	return prose.Sentence("%s in %s", text, prose.List(subgroups))
}
