package policy

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// names finds the users and the groups that a policy names.
type names struct {
	users access.UserIndex
	// groups and plannedGroups have the IDs of each exact name, now and after a plan.
	groups, plannedGroups map[string][]access.ID
	futureUsers           map[string]bool
}

func newNames(server access.Snapshot, planned Planned) names {
	n := names{users: server.UserIndex(), groups: idsByName(server.Groups), plannedGroups: idsByName(planned.Groups), futureUsers: map[string]bool{}}
	for _, username := range planned.Users {
		n.futureUsers[access.Normalize(username)] = true
	}
	return n
}

func idsByName(groups map[access.ID]access.Group) map[string][]access.ID {
	ids := map[string][]access.ID{}
	for id, group := range groups {
		ids[access.Normalize(group.Name)] = append(ids[access.Normalize(group.Name)], id)
	}
	return ids
}

// scope has the primary groups that a rule is for. The zero value is that of a rule about everyone.
type scope struct {
	// now has the groups that have one of the names today. afterPlan adds those that get one.
	now, afterPlan map[access.ID]bool
}

func (s scope) hasNow(person Person) bool {
	return s.now == nil || s.now[person.Group.ID]
}

func (s scope) hasAfterPlan(person Person) bool {
	// A name that is known only after apply may be one of the rule's.
	hasUnknownName := person.Group.ID != 0 && person.Group.Name == ""
	return s.afterPlan == nil || s.afterPlan[person.Group.ID] || hasUnknownName
}

func (n names) scopeOf(rule *Rule, mistakes *misfits) scope {
	if rule.onlyGroups == nil {
		return scope{}
	}
	s := scope{now: map[access.ID]bool{}, afterPlan: map[access.ID]bool{}}
	for _, name := range rule.onlyGroups {
		now, planned := n.groups[access.Normalize(name)], n.plannedGroups[access.Normalize(name)]
		switch {
		case len(now) > 1 || len(planned) > 1:
			mistakes.addf(rule, "only_groups has %q, and several user groups have that name. Rename all but one.", name)
		case len(now)+len(planned) == 0:
			mistakes.addf(rule, "only_groups has %q, and no user group has that name.%s", name, access.Suggest(name, slices.Collect(maps.Keys(n.groups))))
		case len(now) == 0:
			// The plan renames a group, and the policy has the new name already.
			now = planned
		}
		for _, id := range now {
			s.now[id] = true
		}
		for _, id := range slices.Concat(now, planned) {
			s.afterPlan[id] = true
		}
	}
	return s
}

// exceptionIndex has the exceptions of one rule that are in force, by whom they cover.
type exceptionIndex struct {
	byUser map[access.ID][]*Exception
	// byFutureUser is for the usernames that have no account. A plan may list those.
	byFutureUser, byGroup map[string][]*Exception
}

// indexExceptions leaves out an exception whose name means several records. Otherwise, on a server that
// allows it, a second group named Administrators would be excepted too.
func (c *Checker) indexExceptions(rule *Rule) exceptionIndex {
	index := exceptionIndex{byUser: map[access.ID][]*Exception{}, byFutureUser: map[string][]*Exception{}, byGroup: map[string][]*Exception{}}
	for i := range rule.exceptions {
		exception := &rule.exceptions[i]
		if exception.Until.HasPassed(c.now) || c.names.isAmbiguous(exception) {
			continue
		}
		users := c.names.users.Matches(exception.User)
		switch {
		case exception.Group != "":
			index.byGroup[access.Normalize(exception.Group)] = append(index.byGroup[access.Normalize(exception.Group)], exception)
		case len(users) == 1:
			index.byUser[users[0].ID] = append(index.byUser[users[0].ID], exception)
		default:
			index.byFutureUser[access.Normalize(exception.User)] = append(index.byFutureUser[access.Normalize(exception.User)], exception)
		}
	}
	return index
}

func (n names) isAmbiguous(exception *Exception) bool {
	if exception.Group != "" {
		return len(n.groups[access.Normalize(exception.Group)]) > 1
	}
	return len(n.users.Matches(exception.User)) > 1
}

// covering returns every exception that frees the person from the rule, so that the order of lines cannot matter.
func (i exceptionIndex) covering(person Person) []*Exception {
	ofUser := i.byUser[person.User.ID]
	if person.User.ID == 0 {
		ofUser = i.byFutureUser[access.Normalize(person.User.Username)]
	}
	return slices.Concat(ofUser, i.byGroup[access.Normalize(person.Group.Name)])
}
