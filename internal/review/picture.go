package review

import (
	"fmt"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
)

// Picture is who may do what on a server.
type Picture struct {
	Roles  map[access.ID]access.Role
	Groups map[access.ID]access.Group
	// Users is nil if the account may not read them. Occupied then has the groups that have or may have members.
	Users    map[access.ID]access.User
	Occupied map[access.ID]bool
	// Offers has every permission, with the operations that it is known to have.
	Offers access.Grants
	// IsPadded means that the server cannot show who holds a permission that has no operations.
	IsPadded bool
	// Account is the provider's own.
	Account string
}

// clone shares the records, which a step replaces and never changes.
func (p Picture) clone() Picture {
	p.Roles, p.Groups, p.Users = maps.Clone(p.Roles), maps.Clone(p.Groups), maps.Clone(p.Users)
	return p
}

// grantsOf leaves out the blank rows of permissions that have operations, as those grant nothing.
func (p Picture) grantsOf(group access.ID) access.Grants {
	grants := maps.Clone(p.Roles[p.Groups[group].RoleID].Grants)
	maps.DeleteFunc(grants, func(key access.Key, grant access.Grant) bool { return grant.IsBlank() && !p.Offers[key].IsBlank() })
	return grants
}

// fit fails unless the plan's prior state describes this server. It restores the blank grants that padding hides.
func (p Picture) fit(plan Plan) error {
	for _, resource := range plan.Prior {
		was := resource.Before
		name, exists := was.Name, true
		switch resource.Type {
		case access.RoleKind.Resource:
			name, exists = p.Roles[was.ID].Name, p.Roles[was.ID].ID != 0
			p.keepBlanks(was.ID, was.Grants)
		case access.GrantResource:
			exists = p.Roles[was.Ref.only()].ID != 0
			p.keepBlanks(was.Ref.only(), was.Grants)
		case access.GroupKind.Resource:
			name, exists = p.Groups[was.ID].Name, p.Groups[was.ID].ID != 0
		case access.MemberResource:
			if p.Users != nil {
				user := p.Users[was.ID]
				if exists = user.ID != 0; access.FoldName(user.Username) != access.FoldName(name) {
					name = user.Username
				}
			}
		}
		found := fmt.Sprintf("is %q in the plan but %q on the server", plan.show(was.Name), plan.show(name))
		if !exists {
			found = "names a record that the server lacks"
		}
		if !exists || !access.SameText(access.PreferUntrimmed(name, was.Name), was.Name) {
			return fmt.Errorf("the plan's prior state does not fit this server: %s %s. Name the plan's server in the environment, or plan again", resource.Address, found)
		}
	}
	return nil
}

func (p Picture) keepBlanks(id access.ID, known access.Grants) {
	if role, blanks := p.Roles[id], known.Blanks(); p.IsPadded && role.ID != 0 && len(blanks) > 0 {
		blanks.Add(role.Grants)
		role.Grants = blanks
		p.Roles[id] = role
	}
}

func (p Picture) checkRules(rules []Rule) error {
	for _, rule := range rules {
		if _, exists := p.Offers[rule.Key]; !exists {
			return fmt.Errorf("-forbid %s: the server has no permission %q.%s %s", rule, rule.Key, access.SuggestKey(rule.Key, p.Offers.Keys()), access.CatalogueHint)
		}
	}
	return nil
}
