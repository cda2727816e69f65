package report

import (
	"fmt"

	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/judge"
)

// Change describes what changes for all users who go from one group to another, or who stay in one.
// See judge.Change for the fields.
type Change struct {
	FromGroup *string `json:"from_group"`
	ToGroup   *string `json:"to_group"`
	FromRole  *string `json:"from_role"`
	ToRole    *string `json:"to_role"`

	// Users is nil if the account may not read users. It includes DisabledUsers.
	Users         []string `json:"users"`
	DisabledUsers []string `json:"disabled_users,omitempty"`
	SubgroupUsers []string `json:"subgroup_users,omitempty"`

	Gains      map[string][]string       `json:"gains"`
	Loses      map[string][]string       `json:"loses"`
	Properties map[string]PropertyChange `json:"properties"`

	Addresses []string `json:"addresses"`
	Inferred  bool     `json:"inferred"`

	// found has what only the Markdown needs.
	found judge.Change
}

// PropertyChange has nil on the side where the property is not set.
type PropertyChange struct {
	Before *string `json:"before"`
	After  *string `json:"after"`

	found judge.PropertyChange
}

func newChange(found judge.Change) Change {
	change := Change{
		FromGroup:     nilIfEmpty(found.FromGroup),
		ToGroup:       nilIfEmpty(found.ToGroup),
		FromRole:      nilIfEmpty(found.FromRole),
		ToRole:        nilIfEmpty(found.ToRole),
		SubgroupUsers: sortedNames(found.SubgroupUsers),
		Gains:         operationsByKey(found.Gains),
		Loses:         operationsByKey(found.Loses),
		Properties:    propertiesByName(found.Properties),
		Addresses:     found.Addresses,
		Inferred:      found.IsInferred,
		found:         found,
	}
	if found.Users == nil {
		return change
	}

	var all, disabled []prose.Text
	for _, user := range found.Users {
		all = append(all, user.Name)
		if user.IsDisabled {
			disabled = append(disabled, user.Name)
		}
	}
	change.Users = sortedNames(all)
	change.DisabledUsers = sortedNames(disabled)
	return change
}

// operationsByKey turns all the permissions that are hidden into one entry without operations.
func operationsByKey(permissions []judge.Permission) map[string][]string {
	operations := make(map[string][]string, len(permissions))
	for _, permission := range permissions {
		operations[permission.Key.Bare()] = permission.Operations.Names()
		if permission.Key.IsHidden() {
			operations[prose.Hidden] = []string{}
		}
	}
	return operations
}

// risksByKey is keyed like the result of operationsByKey. The entry for hidden permissions has the highest of their risks.
func risksByKey(permissions []judge.Permission) map[string]judge.Risk {
	risks := make(map[string]judge.Risk, len(permissions))
	for _, permission := range permissions {
		key := permission.Key.Bare()
		earlier, exists := risks[key]
		if !exists || permission.Risk < earlier {
			risks[key] = permission.Risk
		}
	}
	return risks
}

// propertiesByName gives each hidden property an entry of its own, because one may be lifted while another is set.
func propertiesByName(properties []judge.PropertyChange) map[string]PropertyChange {
	byName := make(map[string]PropertyChange, len(properties))
	hiddenCount := 0
	for _, property := range properties {
		label := property.Name.Bare()
		if property.Name.IsHidden() {
			hiddenCount++
			if hiddenCount > 1 {
				label = fmt.Sprintf("%s %d", label, hiddenCount)
			}
		}
		byName[label] = PropertyChange{Before: nilIfEmpty(property.Before), After: nilIfEmpty(property.After), found: property}
	}
	return byName
}
