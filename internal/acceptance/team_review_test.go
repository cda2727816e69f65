package acceptance

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	reviewreport "terraform-provider-unifiedassurance/internal/review/report"
)

// This file works out what an apply really did from the sandbox's contents alone. It shares no logic
// with package review, so that a mistake there cannot cancel out.

// groupAccess is what a group gives its users. Its zero value stands for no group.
type groupAccess struct {
	name, role string
	grants     rows
	properties map[string]string
	users      []string
	// subgroupUsers have the group as a subgroup.
	subgroupUsers []string
}

// readGroupAccess returns the groups by their key in the team's file or, if they have none, by name.
// An ID would not do, because some servers give a new group the ID of a deleted one.
func readGroupAccess(bed *testbed.Bed, groupKeys map[int]string) map[string]groupAccess {
	groups := map[string]groupAccess{}
	contents := bed.Contents()
	for _, group := range contents.Groups {
		access := groupAccess{name: group.Name, properties: group.Restrictions()}
		for _, role := range contents.Roles {
			if role.ID == group.RoleID {
				access.role = role.Name
				access.grants = bed.Effective(role.Grants)
			}
		}
		for _, user := range contents.Users {
			if user.Group == group.ID {
				access.users = append(access.users, user.Username)
			}
			if slices.Contains(user.Subgroups, group.ID) {
				access.subgroupUsers = append(access.subgroupUsers, user.Username)
			}
		}
		groups[cmp.Or(groupKeys[group.ID], group.Name)] = access
	}
	return groups
}

// changesBetween returns the lines of describeChange for everything that has changed, sorted.
func changesBetween(before, after map[string]groupAccess) []string {
	var lines []string
	for key, from := range before {
		_, stillExists := after[key]
		if !stillExists {
			lines = append(lines, describeChange(changeBetween(from, groupAccess{}))...)
		}
		for otherKey, to := range after {
			change := changeBetween(from, to)
			if otherKey == key || len(change.Users) > 0 {
				lines = append(lines, describeChange(change)...)
			}
		}
	}
	for key, to := range after {
		_, existedBefore := before[key]
		if !existedBefore {
			lines = append(lines, describeChange(changeBetween(groupAccess{}, to))...)
		}
	}
	slices.Sort(lines)
	return lines
}

func changeBetween(from, to groupAccess) reviewreport.Change {
	change := reviewreport.Change{
		FromGroup:  &from.name,
		ToGroup:    &to.name,
		FromRole:   &from.role,
		ToRole:     &to.role,
		Gains:      operationsOnlyIn(to.grants, from.grants),
		Loses:      operationsOnlyIn(from.grants, to.grants),
		Properties: map[string]reviewreport.PropertyChange{},
	}
	for _, user := range slices.Sorted(slices.Values(to.users)) {
		if slices.Contains(from.users, user) {
			change.Users = append(change.Users, user)
		}
	}
	for _, properties := range []map[string]string{from.properties, to.properties} {
		for name := range properties {
			if from.properties[name] != to.properties[name] {
				change.Properties[name] = reviewreport.PropertyChange{Before: new(from.properties[name]), After: new(to.properties[name])}
			}
		}
	}
	return change
}

func operationsOnlyIn(these, others rows) map[string][]string {
	names := []string{"create", "read", "update", "delete", "execute"}
	only := map[string][]string{}
	for key, letters := range these {
		otherLetters, isInOthers := others[key]
		if !isInOthers {
			only[key] = nil
		}
		for i, letter := range "crudx" {
			if strings.ContainsRune(letters, letter) && !strings.ContainsRune(otherLetters, letter) {
				only[key] = append(only[key], names[i])
			}
		}
	}
	return only
}

// describeChange returns one line for each gain, loss and property of a change.
func describeChange(c reviewreport.Change) []string {
	text := func(value *string) string { return *cmp.Or(value, new("")) }
	subject := fmt.Sprintf("%v from %q (%s) to %q (%s)", c.Users, text(c.FromGroup), text(c.FromRole), text(c.ToGroup), text(c.ToRole))

	var lines []string
	for key, operations := range c.Gains {
		lines = append(lines, fmt.Sprint(subject, " gains ", key, operations))
	}
	for key, operations := range c.Loses {
		lines = append(lines, fmt.Sprint(subject, " loses ", key, operations))
	}
	for name, property := range c.Properties {
		lines = append(lines, fmt.Sprintf("%s has %s %q -> %q", subject, name, text(property.Before), text(property.After)))
	}
	return lines
}

// checkReview takes the result of a review with -forbid AAA/Roles:update, and what the apply then did.
func checkReview(t *testing.T, style string, status int, report reviewreport.Report, happened []string) {
	t.Helper()
	isForbidden := slices.ContainsFunc(happened, func(line string) bool {
		_, operations, isGained := strings.Cut(line, " gains AAA/Roles[")
		return isGained && strings.Contains(operations, "update")
	})
	t.Logf("review by %s: forbidden gain %t, exit status %d", style, isForbidden, status)

	testbed.Equal(t, "refusals of a plan that applied", report.Refusals, []reviewreport.Finding{})
	if isForbidden {
		testbed.Equal(t, "exit status for a forbidden gain", status, 3)
	}
	if style == "id" && len(report.Unknown) > 0 {
		// The review is then cautious. It may leave a change out, and may stop a harmless plan.
		return
	}

	var reported []string
	for _, change := range report.Changes {
		reported = append(reported, describeChange(change)...)
	}
	slices.Sort(reported)
	testbed.Equal(t, "reported changes", reported, happened)
	testbed.Equal(t, "unknowns", report.Unknown, []reviewreport.Finding{})
	// Someone may also have the permission for a moment, in an order of steps that this apply did not take.
	isInterim := len(report.Forbidden) > 0 && strings.Contains(report.Forbidden[0].Reason, "during the apply")
	if !isForbidden && !isInterim {
		testbed.Equal(t, "exit status for a harmless plan", status, 0)
	}
}
