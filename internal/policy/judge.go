package policy

import (
	"time"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-unifiedassurance/internal/access"
)

// Offence is what a person has that a rule forbids.
type Offence struct {
	// Grants is for a rule about permissions.
	Grants access.Grants
	// Unrestricted is for a rule about a restriction. It has the person's groups that lack it.
	Unrestricted []access.Group
}

// IsEmpty reports whether the person keeps the rule.
func (o Offence) IsEmpty() bool {
	return len(o.Grants) == 0 && len(o.Unrestricted) == 0
}

// OffenceOf applies the rule without its exceptions.
func (r Rule) OffenceOf(person Person) Offence {
	if r.Restriction != "" {
		return Offence{Unrestricted: person.GroupsWithout(r.Restriction)}
	}
	matched := r.Patterns.Match(person.Role.Grants)
	if r.NeedsAll && !r.Patterns.allMatch(matched) {
		return Offence{}
	}
	return Offence{Grants: matched}
}

// newPart returns what an offence adds to an earlier one. Under forbid, each operation counts on its
// own. The other two kinds of rule are either broken or not.
func (r Rule) newPart(offence, earlier Offence) Offence {
	switch {
	case earlier.IsEmpty():
		return offence
	case r.Restriction != "" || r.NeedsAll:
		return Offence{}
	default:
		return Offence{Grants: offence.Grants.GainsOver(earlier.Grants)}
	}
}

// Judge applies rules and their exceptions to the people of one server, on one day.
type Judge struct {
	now   time.Time
	users access.UserIndex
	// groupsNamed counts the groups of each exact name.
	groupsNamed map[string]int
}

// NewJudge returns a judge for a server.
func NewJudge(server access.Snapshot, now time.Time) Judge {
	judge := Judge{now: now, users: server.UserIndex(), groupsNamed: map[string]int{}}
	for _, group := range server.Groups {
		judge.groupsNamed[norm.NFC.String(group.Name)]++
	}
	return judge
}

// ExceptionFor returns the first exception that frees the person from the rule, or nil.
func (j Judge) ExceptionFor(rule Rule, person Person) *Exception {
	for i, exception := range rule.Exceptions {
		if !exception.hasExpired(j.now) && j.covers(exception, person) {
			return &rule.Exceptions[i]
		}
	}
	return nil
}

func (j Judge) covers(exception Exception, person Person) bool {
	if exception.Group != "" {
		return access.SameText(exception.Group, person.Group.Name) && !j.isAmbiguous(exception)
	}
	matches := j.users.Matches(exception.User)
	if len(matches) == 0 {
		// A plan may list someone who has no account yet.
		return access.SameText(exception.User, person.User.Username)
	}
	return len(matches) == 1 && matches[0].ID == person.User.ID
}

// isAmbiguous reports whether the exception's name means several records. It then covers none of them.
// Otherwise, on a server that allows it, a second group named Administrators would be excepted too.
func (j Judge) isAmbiguous(exception Exception) bool {
	if exception.Group != "" {
		return j.groupsNamed[norm.NFC.String(exception.Group)] > 1
	}
	return len(j.users.Matches(exception.User)) > 1
}

// Compare returns the breach that a change of a person's access adds to the one that exists already.
// If an exception is what allows the change, it returns that exception instead.
func (j Judge) Compare(rule Rule, before, after Person) (Offence, *Exception) {
	offence := rule.OffenceOf(after)
	if offence.IsEmpty() {
		return Offence{}, nil
	}
	added := rule.newPart(offence, rule.OffenceOf(before))
	exceptionBefore := j.ExceptionFor(rule, before)
	exceptionAfter := j.ExceptionFor(rule, after)

	// Someone who leaves an excepted group is in breach with all that they keep.
	leavesException := exceptionBefore != nil && exceptionBefore != exceptionAfter
	if leavesException {
		added = offence
	}
	if exceptionAfter != nil && !added.IsEmpty() {
		return Offence{}, exceptionAfter
	}
	return added, nil
}
