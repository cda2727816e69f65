package review

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
)

// way leads from a group before the apply to one after it. Zero is none.
type way struct{ from, to access.ID }

// difference is what changes for all who share a way.
type difference struct {
	way
	users        []string
	gains, loses access.Grants
	properties   access.Properties
}

// compare has a difference for every way, even where nothing changes.
func compare(before, after Picture) (differences []difference) {
	users := map[way][]string{}
	for id := range before.Groups {
		users[way{id, after.Groups[id].ID}] = nil
	}
	for id := range after.Groups {
		users[way{before.Groups[id].ID, id}] = nil
	}
	for id, user := range after.Users {
		w := way{before.Groups[before.Users[id].Group].ID, after.Groups[user.Group].ID}
		users[w] = append(users[w], user.Username)
	}
	for w, names := range users {
		had, has := before.grantsOf(w.from), after.grantsOf(w.to)
		slices.Sort(names)
		differences = append(differences, difference{
			way: w, users: names, gains: has.GainsOver(had), loses: had.GainsOver(has),
			properties: before.Groups[w.from].Properties.Diff(after.Groups[w.to].Properties.Apply(nil)),
		})
	}
	slices.SortFunc(differences, func(a, b difference) int {
		return cmp.Or(cmp.Compare(after.Groups[a.to].Name, after.Groups[b.to].Name), cmp.Compare(before.Groups[a.from].Name, before.Groups[b.from].Name),
			cmp.Compare(a.to, b.to), cmp.Compare(a.from, b.from))
	})
	return differences
}

func (d difference) change(before, after Picture, plan Plan) Change {
	c := Change{Gains: operationsOf(d.gains, plan), Loses: operationsOf(d.loses, plan), Properties: map[string]PropertyChange{}, isStay: d.from == d.to}
	shown := func(text string) *string {
		if text == "" {
			return nil
		}
		return new(plan.show(text))
	}
	if d.from != 0 {
		c.FromGroup = new(plan.show(before.Groups[d.from].Name))
	}
	if d.to != 0 {
		c.ToGroup = new(plan.show(cmp.Or(after.Groups[d.to].Name, "(known after apply)")))
	}
	for name, value := range d.properties {
		c.Properties[name] = PropertyChange{shown(before.Groups[d.from].Properties[name]), shown(value)}
	}
	if after.Users != nil {
		c.Users = []string{}
	}
	for _, name := range d.users {
		c.Users = append(c.Users, plan.show(name))
	}
	if len(d.properties) > 0 && (c.isStay || d.to == 0) {
		for _, user := range after.Users {
			if slices.Contains(user.Subgroups, d.from) {
				c.SubgroupUsers = append(c.SubgroupUsers, plan.show(user.Username))
			}
		}
	}
	slices.Sort(c.Users)
	slices.Sort(c.SubgroupUsers)
	return c
}

func operationsOf(grants access.Grants, plan Plan) map[string][]string {
	united := map[string]access.Grant{}
	for key, grant := range grants {
		united[plan.show(string(key))] = united[plan.show(string(key))].Union(grant)
	}
	operations := make(map[string][]string, len(united))
	for key, grant := range united {
		operations[key] = []string{}
		for _, op := range grant.Operations() {
			operations[key] = append(operations[key], op.String())
		}
	}
	return operations
}
