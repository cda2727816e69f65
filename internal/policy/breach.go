package policy

import (
	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// Breach is one person's offence against one rule.
type Breach struct {
	Rule    *Rule
	Person  Person
	Offence Offence
}

// Sentence describes the breach with a verb such as "has".
func (b Breach) Sentence(verb string) prose.Text {
	subject := prose.Sentence("User %s", DescribeUser(b.Person.User))
	if b.Person.User.Username == "" {
		subject = prose.Words("Anyone who joins")
	}
	return prose.Sentence("%s %s %s.", subject, prose.Words(verb), b.Cause())
}

// DescribeUser returns a username, and says if the account is disabled.
func DescribeUser(user access.User) prose.Text {
	if user.IsDisabled() {
		return prose.Sentence("%s (disabled)", prose.User(user))
	}
	return prose.User(user)
}

// Cause says what the person has, and through which group and role. It is the same for everyone who has the same breach.
func (b Breach) Cause() prose.Text {
	role := prose.Words("an unknown role")
	if name := b.RoleName(); !name.IsEmpty() {
		role = prose.Sentence("role %s", name)
	}
	return prose.Sentence("%s, through group %s and %s", b.Rule.kind.Describe(b.Person, b.Offence), prose.Group(b.Person.Group), role)
}

// RoleName is empty if the role is not known.
func (b Breach) RoleName() prose.Text {
	if b.Person.Role == nil {
		return prose.Text{}
	}
	return prose.Role(b.Person.Role.Role)
}

// ExceptionLine returns the entry for the rule's except list that would allow the breach.
func (b Breach) ExceptionLine() prose.Text {
	user := b.Person.User
	if user.Username == "" {
		return b.GroupExceptionLine()
	}
	return prose.Code("- { user: " + yamlfile.Scalar(user.Username) + " }").From(prose.User(user).Source())
}

// GroupExceptionLine returns the entry that would allow the breach for everyone in the person's group.
func (b Breach) GroupExceptionLine() prose.Text {
	return prose.Code("- { group: " + yamlfile.Scalar(b.Person.Group.Name) + " }").From(prose.Group(b.Person.Group).Source())
}
