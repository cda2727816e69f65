package acceptance

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
)

// This file judges the sandbox's contents by teamPolicy. It shares no logic with package policy.

const teamPolicy = `
rules:
  - { name: access, forbid: ["AAA/*:update"], except: [{ group: Administrators }, { user: api }] }
  - { name: duties, forbid_together: [device/Devices:read, vision/Api], except: [{ group: Administrators }] }
  - { name: region, require_restriction: RestrictiveDeviceGroupID, except: [{ group: Administrators }, { group: Lobby }] }
  - { name: foyer, forbid: ["*:read"], only_groups: [Foyer] }
max_users_losing_access: 2
`

// offence is one thing that teamPolicy forbids. Only the rules "access" and "foyer" have a permission.
type offence struct{ rule, permission string }

func isUnrestricted(group groupAccess) bool {
	return group.properties[deviceGroup] == "" || group.properties[deviceGroup] == "1"
}

func offencesOf(username string, group groupAccess, subgroups ...groupAccess) []offence {
	if group.name == "Administrators" || group.name == "" {
		return nil
	}
	var offences []offence
	for key, letters := range group.grants {
		if strings.HasPrefix(key, "AAA/") && strings.Contains(letters, "u") && username != "api" {
			offences = append(offences, offence{"access", key})
		}
		if group.name == "Foyer" && strings.Contains(letters, "r") {
			offences = append(offences, offence{"foyer", key})
		}
	}
	if strings.Contains(group.grants["device/Devices"], "r") && group.grants["vision/Api"] != "" {
		offences = append(offences, offence{rule: "duties"})
	}
	if group.name != "Lobby" && (isUnrestricted(group) || slices.ContainsFunc(subgroups, isUnrestricted)) {
		offences = append(offences, offence{rule: "region"})
	}
	return offences
}

func offencesByUser(groups map[string]groupAccess) map[string][]offence {
	offences := map[string][]offence{}
	for _, group := range groups {
		for _, username := range group.users {
			subgroups := slices.DeleteFunc(slices.Collect(maps.Values(groups)), func(g groupAccess) bool { return !slices.Contains(g.subgroupUsers, username) })
			offences[username] = offencesOf(username, group, subgroups...)
		}
	}
	return offences
}

// newBreaches returns a sorted line "RULE by NAME" for each user, and each group without members,
// that has an offence which it did not have before. With nothing before, those are all breaches.
func newBreaches(before, after map[string]groupAccess, withGroups bool) []string {
	var lines []string
	add := func(name string, had, has []offence) {
		for _, o := range has {
			if !slices.Contains(had, o) {
				lines = append(lines, o.rule+" by "+name)
			}
		}
	}
	had := offencesByUser(before)
	for username, has := range offencesByUser(after) {
		add(username, had[username], has)
	}
	for key, group := range after {
		if withGroups && len(group.users) == 0 {
			add(group.name, offencesOf("", before[key]), offencesOf("", group))
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// movesIntoNewUnrestrictedGroups returns a line as newBreaches does. Such a move is a new breach
// even for someone whose old group was unrestricted too.
func movesIntoNewUnrestrictedGroups(before, after map[string]groupAccess) []string {
	var lines []string
	for key, group := range after {
		if _, existed := before[key]; existed || !isUnrestricted(group) {
			continue
		}
		for _, username := range group.users {
			lines = append(lines, "region by "+username)
		}
	}
	return lines
}

func countUsersWhoLose(before, after map[string]groupAccess) int {
	count := 0
	for _, from := range before {
		for _, to := range after {
			change := changeBetween(from, to)
			if len(change.Loses) > 0 {
				count += len(change.Users)
			}
		}
	}
	return count
}

// checkPolicyReview compares a review by teamPolicy with what the apply then did. interim has what the
// server held after each of the apply's writes.
func (p *project) checkPolicyReview(status int, report reviewreport.Report, before, after map[string]groupAccess, interim []map[string]groupAccess) {
	var certain, all []string
	isOverLimit := false
	for _, breach := range report.Forbidden {
		line := breach.Rule + " by " + cmp.Or(breach.User, breach.UserGroup)
		switch {
		case breach.Rule == "max_users_losing_access":
			isOverLimit = true
		case strings.Contains(breach.Reason, " gets "):
			certain = append(certain, line)
		}
		all = append(all, line)
	}
	happened := slices.Concat(newBreaches(before, after, true), movesIntoNewUnrestrictedGroups(before, after))
	slices.Sort(happened)
	happened = slices.Compact(happened)
	losers := countUsersWhoLose(before, after)
	p.t.Logf("policy: %d new breaches, %d reported, of them %d as certain; %d users lose", len(happened), len(all), len(certain), losers)

	testbed.Equal(p.t, "stops the plan", status == 3, len(all) > 0)
	everHappened := slices.Clone(happened)
	for _, contents := range interim {
		everHappened = append(everHappened, slices.DeleteFunc(newBreaches(before, contents, false), func(line string) bool {
			// Such a server takes a second write to revoke, so a role briefly has its old and its new permissions.
			return p.Dialect.Has(dialects.PutKeeps) && strings.HasPrefix(line, "duties")
		})...)
	}
	for _, line := range everHappened {
		if !slices.Contains(all, line) {
			p.t.Fatalf("the review missed %q; it has %q", line, all)
		}
	}

	isCautious := strings.Contains(fmt.Sprint(report.Forbidden), "known only after apply") || len(report.Unknown) > 0
	if !isCautious {
		slices.Sort(certain)
		testbed.Equal(p.t, "certain breaches", certain, happened)
	}
	if losers > 2 || !isCautious {
		testbed.Equal(p.t, "over the limit", isOverLimit, losers > 2)
	}
}

// checkAudit compares an audit by teamPolicy with what the sandbox holds.
func (p *project) checkAudit() {
	status, output := p.runCommand("audit", "", "-format", "json", "-policy", "policy.yaml")
	var report struct {
		Violations []struct {
			Rule, User string
			UserGroup  string `json:"user_group"`
		}
		Users []struct {
			Username, Role string
			UserGroup      string `json:"user_group"`
		}
	}
	// Warnings follow the JSON.
	testbed.Must(p.t, json.NewDecoder(strings.NewReader(output.text)).Decode(&report))

	groups := readGroupAccess(p.Bed, nil)
	var breaches, users, wantUsers []string
	for _, violation := range report.Violations {
		breaches = append(breaches, violation.Rule+" by "+cmp.Or(violation.User, violation.UserGroup))
	}
	for _, user := range report.Users {
		users = append(users, fmt.Sprint(user.Username, "/", user.UserGroup, "/", user.Role))
	}
	for _, group := range groups {
		for _, username := range group.users {
			wantUsers = append(wantUsers, fmt.Sprint(username, "/", group.name, "/", group.role))
		}
	}
	testbed.Equal(p.t, "audited breaches", slices.Sorted(slices.Values(breaches)), newBreaches(nil, groups, true))
	testbed.Equal(p.t, "audited users", slices.Sorted(slices.Values(users)), slices.Sorted(slices.Values(wantUsers)))
	testbed.Equal(p.t, "the audit fails", status == 3, len(breaches) > 0)
}
