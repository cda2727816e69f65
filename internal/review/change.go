package review

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
)

// Change describes what changes for all users who go from one group to another, or who stay in one.
type Change struct {
	// FromGroup is nil for a new group, and ToGroup is nil for a destroyed one.
	FromGroup *string `json:"from_group"`
	ToGroup   *string `json:"to_group"`
	// FromRole and ToRole are nil where there is no group, or its role is not known.
	FromRole *string `json:"from_role"`
	ToRole   *string `json:"to_role"`

	// Users is nil if the account may not read users. It includes DisabledUsers.
	Users         []string `json:"users"`
	DisabledUsers []string `json:"disabled_users,omitempty"`
	// SubgroupUsers have the group as a subgroup, so a change of its properties reaches them too.
	SubgroupUsers []string `json:"subgroup_users,omitempty"`

	Gains      map[string][]string       `json:"gains"`
	Loses      map[string][]string       `json:"loses"`
	Properties map[string]PropertyChange `json:"properties"`

	// Addresses has the resources that cause the change.
	Addresses []string `json:"addresses"`
	// Inferred means that the change rests on an unknown ID whose expression refers to only one record.
	Inferred bool `json:"inferred"`

	// The remaining fields are for the Markdown report.
	isStay bool
	// changedRole is the ID of the role if the group keeps it, so that the gains and losses are the role's own.
	changedRole access.ID
	// roleAddresses is the part of Addresses that writes to the role.
	roleAddresses []string
	// risks has the risk of each entry of Gains.
	risks          map[string]risk
	isUnrestricted bool
	// movesToEmptyRole means that the users move to a group whose role certainly grants nothing.
	movesToEmptyRole bool
}

// PropertyChange has nil on the side where the property is not set.
type PropertyChange struct {
	Before *string `json:"before"`
	After  *string `json:"after"`

	// These are worked out from the real values, which Before and After may hide.
	restrictedBefore, restrictsAfter, isMenu bool
}

// risk orders the lines of the report. A lower value is riskier.
type risk int

const (
	riskForbidden risk = iota
	riskOwnershipOverride
	riskAccessControl
	riskLiftedRestriction
	riskOtherGain
	riskLoss
)

func riskOfGain(key access.Key, grant access.Grant, forbidden policy.Patterns) risk {
	isForbidden := len(forbidden.Match(access.Grants{key: grant})) > 0
	canWrite := !grant.Without(access.Grant{access.Read: true}).IsBlank()
	switch {
	case isForbidden:
		return riskForbidden
	case key == "global/SUPER" || key == "global/PUBLISHER":
		return riskOwnershipOverride
	case key.Package() == "AAA" && canWrite:
		return riskAccessControl
	default:
		return riskOtherGain
	}
}

func (s *simulation) newChange(d difference, forbidden policy.Patterns) Change {
	causes := s.causes(d)
	change := Change{
		FromGroup:      s.optionalName(access.GroupKind, s.before.Groups[d.from].Ref()),
		ToGroup:        s.optionalName(access.GroupKind, s.after.Groups[d.to].Ref()),
		FromRole:       s.optionalName(access.RoleKind, s.before.Roles[d.fromRole].Ref()),
		ToRole:         s.optionalName(access.RoleKind, s.after.Roles[d.toRole].Ref()),
		Gains:          s.masks.showGrants(d.toRole, d.gains),
		Loses:          s.masks.showGrants(d.fromRole, d.loses),
		Properties:     s.showProperties(d),
		Addresses:      addressesOf(causes),
		Inferred:       slices.ContainsFunc(causes, func(c cause) bool { return c.isInferred }),
		isStay:         d.from == d.to,
		roleAddresses:  addressesOf(s.roleCauses(d)),
		risks:          s.risksOf(d, forbidden),
		isUnrestricted: s.isNewAndUnrestricted(d.to),
	}
	if change.isStay && d.fromRole == d.toRole {
		change.changedRole = d.toRole
	}
	change.movesToEmptyRole = !change.isStay && s.grantsNothing(d.toRole)
	s.addUsers(&change, d)
	return change
}

func (s *simulation) optionalName(kind access.Kind, record access.Ref) *string {
	if record.ID == 0 {
		return nil
	}
	return new(s.masks.showName(kind, record.ID, record.Name))
}

func (s *simulation) grantsNothing(role access.ID) bool {
	isCertain := role != 0 && len(s.possibleGrants[role]) == 0 && !s.before.IsPadded
	return isCertain && len(s.after.GrantsOfRole(role)) == 0
}

func (s *simulation) isNewAndUnrestricted(group access.ID) bool {
	planned := s.groupWrites[group].planned
	mayLimitData := func(name string) bool {
		isUnknown := planned.Properties[name] == ""
		return !slices.Contains(access.MenuProperties, name) && (isUnknown || planned.Properties.Restricts(name))
	}
	return group < 0 && !planned.HasUnknownProperties && !slices.ContainsFunc(planned.Properties.Names(), mayLimitData)
}

// risksOf is keyed like the result of showGrants. The entry for sensitive permissions has the highest of their risks.
func (s *simulation) risksOf(d difference, forbidden policy.Patterns) map[string]risk {
	risks := make(map[string]risk, len(d.gains))
	for key, grant := range d.gains {
		shown := string(key)
		if s.masks.keys[access.GrantID{Role: d.toRole, Key: key}] {
			shown = masked
		}
		level := riskOfGain(key, grant, forbidden)
		earlier, exists := risks[shown]
		if !exists || level < earlier {
			risks[shown] = level
		}
	}
	return risks
}

func (s *simulation) showProperties(d difference) map[string]PropertyChange {
	shown := make(map[string]PropertyChange, len(d.properties))
	hiddenCount := 0
	for _, name := range d.properties.Names() {
		change := PropertyChange{
			Before: s.masks.showPropertyValue(d.from, name, s.before.Groups[d.from].Properties[name]),
			After:  s.masks.showPropertyValue(d.to, name, d.properties[name]),

			restrictedBefore: s.before.Groups[d.from].Properties.Restricts(name),
			restrictsAfter:   d.properties.Restricts(name),
			isMenu:           slices.Contains(access.MenuProperties, name),
		}

		label := name
		isHidden := change.Before != nil && s.masks.propertyNames[d.from] || change.After != nil && s.masks.propertyNames[d.to]
		if isHidden {
			// Each hidden property keeps an entry of its own, because one may be lifted while another is set.
			hiddenCount++
			label = masked
			if hiddenCount > 1 {
				label = fmt.Sprintf("%s %d", masked, hiddenCount)
			}
		}
		shown[label] = change
	}
	return shown
}

func (s *simulation) addUsers(change *Change, d difference) {
	if s.after.Users == nil {
		return
	}
	change.Users = []string{}
	for _, user := range d.users {
		name := s.masks.showName(access.UserKind, user.ID, user.Username)
		change.Users = append(change.Users, name)
		if user.IsDisabled() {
			change.DisabledUsers = append(change.DisabledUsers, name)
		}
	}

	changesGroupItself := change.isStay || d.to == 0
	if len(d.properties) > 0 && changesGroupItself {
		for _, user := range s.after.Users {
			if slices.Contains(user.Subgroups, d.from) {
				change.SubgroupUsers = append(change.SubgroupUsers, s.masks.showName(access.UserKind, user.ID, user.Username))
			}
		}
	}
	slices.Sort(change.Users)
	slices.Sort(change.DisabledUsers)
	slices.Sort(change.SubgroupUsers)
}
