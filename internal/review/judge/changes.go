package judge

import (
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// describe returns the findings that need no rule. forbidden only marks the gains that the report lists first.
func describe(r *simulate.Result, forbidden policy.Patterns) Findings {
	findings := Findings{
		Server:           r.Before.Server,
		IsPartial:        r.IsPartial,
		Moves:            movesOf(r),
		NextPlanMoves:    nextPlanMovesOf(r),
		Renames:          slices.Clone(r.Renames),
		OutsideChanges:   slices.Clone(r.OutsideChanges),
		Refusals:         slices.Clone(r.Refusals),
		Warnings:         slices.Clone(r.Warnings),
		Unknown:          slices.Clone(r.Unknown),
		FollowOnRefusals: countFollowOnRefusals(r),
		Sensitive:        maps.Clone(r.Sensitive),
	}

	subgroupUsers := map[access.ID][]prose.Text{}
	for _, user := range r.Before.Users {
		for _, subgroup := range user.Subgroups {
			subgroupUsers[subgroup] = append(subgroupUsers[subgroup], prose.User(user))
		}
	}

	for _, transition := range r.Transitions() {
		d := r.Compare(transition)
		_, roleExists := r.Before.Roles[d.ToRole]
		if r.Before.IsPadded && roleExists && d.ToRole != d.FromRole {
			findings.HidesBlankGrants = true
		}
		if d.IsEmpty() {
			continue
		}

		change := newChange(r, d, forbidden)
		changesGroupItself := change.IsStay || d.To == 0
		if len(d.Properties) > 0 && changesGroupItself {
			change.SubgroupUsers = subgroupUsers[d.From]
		}
		findings.Changes = append(findings.Changes, change)

		if slices.ContainsFunc(d.Users, func(user access.User) bool { return user.ID == r.Account.ID }) {
			findings.Lockout = losses(d.FromRole, access.NeededByProvider(d.Loses))
		}
	}
	return findings
}

func countFollowOnRefusals(r *simulate.Result) int {
	followOn := maps.Clone(r.FollowOnRefusals)
	for _, refusal := range r.Refusals {
		delete(followOn, refusal.Address)
	}
	return len(followOn)
}

func movesOf(r *simulate.Result) []Move {
	if r.Before.Users == nil {
		return nil
	}
	moves := []Move{}
	for _, user := range r.Before.SortedUsers() {
		if len(r.Users[user.ID].MovedBy) > 0 {
			to := r.GroupName(r.After.Users[user.ID].Group)
			moves = append(moves, Move{User: prose.User(user), From: prose.Group(r.Before.Groups[user.Group]), To: to})
		}
	}
	return moves
}

func nextPlanMovesOf(r *simulate.Result) []Move {
	var moves []Move
	for _, planned := range r.NextPlanMoves {
		if !planned.IsCertain() {
			continue
		}
		move := Move{User: prose.User(planned.User), From: r.GroupName(planned.User.Group)}
		if len(planned.To) == 1 {
			move.To = r.GroupName(planned.To[0])
		}
		moves = append(moves, move)
	}
	return moves
}

func newChange(r *simulate.Result, d simulate.Difference, forbidden policy.Patterns) Change {
	causes := r.Causes(d)
	change := Change{
		FromGroup:      prose.Group(r.Before.Groups[d.From]),
		ToGroup:        prose.Group(r.After.Groups[d.To]),
		FromRole:       prose.Role(r.Before.Roles[d.FromRole]),
		ToRole:         prose.Role(r.After.Roles[d.ToRole]),
		Gains:          gains(d.ToRole, d.Gains, forbidden),
		Loses:          losses(d.FromRole, d.Loses),
		Properties:     propertyChanges(r, d),
		Addresses:      addressesOf(causes),
		RoleAddresses:  addressesOf(r.RoleCauses(d.ToRole, d.Gains.Union(d.Loses))),
		IsInferred:     slices.ContainsFunc(causes, func(cause simulate.Cause) bool { return cause.IsInferred }),
		IsStay:         d.From == d.To,
		IsUnrestricted: d.To.IsPlaceholder() && hasNoRestriction(r.Groups[d.To].Planned),
	}
	if change.IsStay && d.FromRole == d.ToRole {
		change.ChangedRole = d.ToRole
	}
	change.MovesToEmptyRole = !change.IsStay && grantsNothing(r, d.ToRole)

	if r.Before.Users != nil {
		change.Users = []User{}
	}
	for _, user := range d.Users {
		change.Users = append(change.Users, User{Name: prose.User(user), IsDisabled: user.IsDisabled()})
	}
	return change
}

func grantsNothing(r *simulate.Result, role access.ID) bool {
	_, exists := r.After.Roles[role]
	isCertain := exists && len(r.Roles[role].PossibleGrants) == 0 && !r.Before.IsPadded
	return isCertain && len(r.After.GrantsOfRole(role)) == 0
}

func hasNoRestriction(planned simulate.Group) bool {
	mayLimitData := func(name string) bool {
		return !slices.Contains(access.MenuProperties, name) && (planned.HasUnknownValue(name) || planned.Properties.Restricts(name))
	}
	return !planned.HasUnknownProperties && !slices.ContainsFunc(planned.Properties.Names(), mayLimitData)
}

func losses(role access.ID, grants access.Grants) []Permission {
	var permissions []Permission
	for _, key := range grants.Keys() {
		permissions = append(permissions, Permission{Key: prose.Permission(key).From(prose.PermissionOf(role, key)), Operations: grants[key], Risk: RiskLoss})
	}
	return permissions
}

func gains(role access.ID, grants access.Grants, forbidden policy.Patterns) []Permission {
	var permissions []Permission
	for _, key := range grants.Keys() {
		risk := riskOfGain(key, grants[key], forbidden)
		permissions = append(permissions, Permission{Key: prose.Permission(key).From(prose.PermissionOf(role, key)), Operations: grants[key], Risk: risk})
	}
	return permissions
}

func riskOfGain(key access.Key, grant access.Grant, forbidden policy.Patterns) Risk {
	isForbidden := len(forbidden.Match(access.Grants{key: grant})) > 0
	canWrite := !grant.Without(access.Grant{access.Read: true}).IsBlank()
	switch {
	case isForbidden:
		return RiskForbidden
	case key == "global/SUPER" || key == "global/PUBLISHER":
		return RiskOwnershipOverride
	case key.Package() == "AAA" && canWrite:
		return RiskAccessControl
	default:
		return RiskOtherGain
	}
}

func propertyChanges(r *simulate.Result, d simulate.Difference) []PropertyChange {
	before := r.Before.Groups[d.From].Properties
	var changes []PropertyChange
	for _, name := range d.Properties.Names() {
		label := prose.Name(name)
		if before[name] != "" {
			label = label.From(prose.PropertiesOf(d.From))
		}
		if d.Properties[name] != "" {
			label = label.From(prose.PropertiesOf(d.To))
		}
		changes = append(changes, PropertyChange{
			Name:             label,
			Before:           prose.PropertyValue(d.From, name, before[name]),
			After:            prose.PropertyValue(d.To, name, d.Properties[name]),
			RestrictedBefore: before.Restricts(name),
			RestrictsAfter:   d.Properties.Restricts(name),
			IsMenu:           slices.Contains(access.MenuProperties, name),
		})
	}
	return changes
}
