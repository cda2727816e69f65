package review

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// UsedException is an exception without which the plan would break a rule.
type UsedException struct {
	Rule string `json:"rule"`
	Line int    `json:"line"`
	// Exactly one of User and Group is set.
	User   string `json:"user,omitempty"`
	Group  string `json:"group,omitempty"`
	Until  string `json:"until,omitempty"`
	Reason string `json:"reason,omitempty"`
	// Users has the users whom it covers in this plan.
	Users []string `json:"users"`
}

// applyPolicy adds the verdict of a policy to the report. s must be a strict simulation.
// It returns an error if the server does not show enough to judge a rule.
func (s *simulation) applyPolicy(report *Report, rules policy.Policy, now time.Time) error {
	judge := policy.NewJudge(s.before.Snapshot, now)
	if err := s.checkReadable(rules, judge); err != nil {
		return err
	}

	for _, rule := range rules.Rules {
		check := s.checkRule(rule, judge, false)
		for _, breach := range onePerPerson(check.breaches) {
			report.Forbidden = append(report.Forbidden, s.showBreach(breach))
		}
		for i := range rule.Exceptions {
			people, isUsed := check.excused[&rule.Exceptions[i]]
			if isUsed {
				report.Exceptions = append(report.Exceptions, s.showException(rule, rule.Exceptions[i], people))
			}
		}
	}
	report.Forbidden = append(report.Forbidden, s.checkLosses(rules.MaxUsersLosingAccess, report.Lockout != nil)...)

	for _, warning := range judge.Warnings(rules, s.before.Offers, s.plannedNames()) {
		text := phrase{plain: warning.Text(strconv.Quote), markdown: warning.Text(access.CodeSpan)}
		report.Warnings = append(report.Warnings, newFinding(fmt.Sprint("policy, line ", warning.Line), text))
	}
	return nil
}

func (s *simulation) checkReadable(rules policy.Policy, judge policy.Judge) error {
	if s.before.Users == nil {
		return errors.New("-policy needs the list of users, which this account may not read")
	}
	if len(s.before.UnreadableUsers) > 0 {
		return fmt.Errorf("-policy cannot judge every user, because it cannot read %s. Correct those accounts in the web interface",
			access.JoinWords(s.before.UnreadableUsers))
	}

	withUnreadableSubgroups := slices.DeleteFunc(s.after.SortedUsers(), func(user access.User) bool { return !user.HasUnreadableSubgroups })
	for _, rule := range rules.Rules {
		if rule.Restriction == "" {
			continue
		}
		var names []string
		for _, user := range withUnreadableSubgroups {
			person := policy.Person{User: user, Group: s.after.Groups[user.Group]}
			if s.isUnplaced(user.ID) || judge.ExceptionFor(rule, person) == nil {
				names = append(names, s.userName(user.ID).plain)
			}
		}
		if len(names) > 0 {
			return fmt.Errorf("the rule %q cannot be judged for %s, whose subgroups are in an unknown shape. "+
				"Check them in the web interface, and add an exception for each", rule.Name, access.JoinWords(names))
		}
	}
	return nil
}

// plannedNames returns the names of the groups after the plan, and of the listed users who have no account yet.
func (s *simulation) plannedNames() policy.PlannedNames {
	names := policy.PlannedNames{Groups: slices.Collect(maps.Values(s.groups.namesAfter))}
	for _, change := range s.plan.Changes {
		names.Users = slices.AppendSeq(names.Users, maps.Keys(change.After.Members))
	}
	return names
}

// onePerPerson keeps one breach for each user, and one for each group's stand-in. It prefers a certain one.
func onePerPerson(breaches []plannedBreach) []plannedBreach {
	type personKey struct {
		user, group access.ID
		username    string
	}
	var kept []plannedBreach
	positions := map[personKey]int{}
	for _, breach := range breaches {
		key := personKey{user: breach.Person.User.ID, username: breach.Person.User.Username}
		if key == (personKey{}) {
			key.group = breach.Person.Group.ID
		}
		position, isKept := positions[key]
		switch {
		case !isKept:
			positions[key] = len(kept)
			kept = append(kept, breach)
		case breach.isCertain() && !kept[position].isCertain():
			kept[position] = breach
		}
	}
	return kept
}

func (s *simulation) showBreach(planned plannedBreach) Breach {
	shown := s.masks.showBreach(planned.Breach)
	verb := "gets"
	if !planned.isCertain() {
		verb = "may get"
	}
	reason := phrase{plain: shown.Sentence(verb, strconv.Quote), markdown: shown.Sentence(verb, access.CodeSpan)}
	if !planned.isCertain() {
		reason = sentence("%s %s", reason, planned.doubt)
	}
	reason = sentence("%s Caused by %s.", reason, joinPhrases(identifiers(planned.addresses)))

	breach := newBreach(planned.Rule.Name, planned.addresses, reason)
	breach.User = shown.Person.User.Username
	breach.UserGroup = shown.Person.Group.Name
	breach.Role = shown.Person.Role.Name
	breach.Exception = shown.ExceptionLine()
	return *breach
}

func (s *simulation) showException(rule policy.Rule, exception policy.Exception, people []policy.Person) UsedException {
	used := UsedException{Rule: rule.Name, Line: exception.Line, User: exception.User, Group: exception.Group, Reason: exception.Reason, Users: []string{}}
	if !exception.Until.IsZero() {
		used.Until = exception.Until.Format(time.DateOnly)
	}
	for _, person := range people {
		shown := s.masks.showPerson(person)
		if shown.User.Username != "" {
			used.Users = append(used.Users, shown.User.Username)
		}
		if shown.User.Username == masked && used.User != "" {
			used.User = masked
		}
		if shown.Group.Name == masked && used.Group != "" {
			used.Group = masked
		}
	}
	slices.Sort(used.Users)
	used.Users = slices.Compact(used.Users)
	return used
}
