package policy

import (
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// aboutPermissions is what the kinds of rule that list permissions have in common.
type aboutPermissions struct {
	patterns Patterns
}

func (k *aboutPermissions) Needs() Needs {
	return Needs{Permissions: k.patterns}
}

func (k *aboutPermissions) CannotTell(person Person) Gap {
	if person.HasUnknownRole() {
		return UnknownRole
	}
	return ""
}

func (k *aboutPermissions) Describe(person Person, offence Offence) prose.Text {
	return prose.Grants(person.Role.ID, offence.Grants)
}

// forbidAny is the field forbid. A person breaks it if they have any of the permissions.
type forbidAny struct{ aboutPermissions }

func decodeForbidAny(d decoder, rule yamlfile.Object, field string) Kind {
	return &forbidAny{aboutPermissions{d.decodePatterns(rule, field)}}
}

func (k *forbidAny) Offence(person Person) Offence {
	return Offence{Grants: person.Role.match(&k.patterns)}
}

// Added counts each operation on its own, so that someone who is in breach cannot be given more.
func (k *forbidAny) Added(earlier, offence Offence) Offence {
	return Offence{Grants: offence.Grants.GainsOver(earlier.Grants)}
}

// forbidTogether is the field forbid_together. A person breaks it if they have all of the permissions.
type forbidTogether struct{ aboutPermissions }

func decodeForbidTogether(d decoder, rule yamlfile.Object, field string) Kind {
	return &forbidTogether{aboutPermissions{d.decodePatterns(rule, field)}}
}

func (k *forbidTogether) Offence(person Person) Offence {
	matched := person.Role.match(&k.patterns)
	if !k.patterns.allMatch(matched) {
		return Offence{}
	}
	return Offence{Grants: matched}
}

// Added finds nothing, because the rule is either broken or not.
func (k *forbidTogether) Added(_, _ Offence) Offence {
	return Offence{}
}
