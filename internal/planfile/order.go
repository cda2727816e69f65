package planfile

import "terraform-provider-unifiedassurance/internal/access"

// order gives each step those that Terraform finishes before it.
func (c *converter) order() {
	byID, byConfig := map[access.ID]*resource{}, map[string][]*resource{}
	for _, r := range c.resources {
		if r.write >= 0 || r.destroy >= 0 {
			byID[r.newID], byConfig[withoutKeys(r.Address)] = r, append(byConfig[withoutKeys(r.Address)], r)
		}
	}
	dependencies := map[string][]string{}
	c.doc.PriorState.Values.Root.collect(dependencies)
	for _, r := range c.resources {
		if r.Change.Actions.CreateBeforeDestroy() {
			c.follow(r.destroy, r.write)
		} else {
			c.follow(r.write, r.destroy)
		}
		if r.write >= 0 {
			ref := c.plan.Steps[r.write].After.Ref
			for _, id := range ref.IDs {
				if source := byID[id]; source != nil {
					c.follow(r.write, source.write)
				}
			}
		}
		for _, address := range dependencies[r.Address] {
			for _, needed := range byConfig[address] {
				if !areInSiblingModules(r, needed) {
					c.orderPair(r, needed)
				}
			}
		}
	}
}

// orderPair is for a resource that depends on another.
func (c *converter) orderPair(r, needed *resource) {
	c.follow(r.write, needed.write)
	c.follow(needed.destroy, r.destroy)
	if needed.Change.Actions.CreateBeforeDestroy() {
		c.follow(needed.destroy, r.write)
	} else {
		c.follow(r.write, needed.destroy)
	}
	if r.write < 0 && !needed.Change.Actions.CreateBeforeDestroy() {
		c.follow(needed.write, r.destroy)
	}
}

func (c *converter) follow(step, earlier int) {
	if step >= 0 && earlier >= 0 && step != earlier {
		c.plan.Steps[step].Follows = append(c.plan.Steps[step].Follows, earlier)
	}
}

// areInSiblingModules reports whether the two are in different instances of one module, which Terraform keeps apart.
func areInSiblingModules(a, b *resource) bool {
	return a.ModuleAddress != b.ModuleAddress && withoutKeys(a.ModuleAddress) == withoutKeys(b.ModuleAddress)
}

func (m stateModule) collect(dependencies map[string][]string) {
	for _, r := range m.Resources {
		dependencies[r.Address] = append(dependencies[r.Address], r.DependsOn...)
	}
	for _, child := range m.Children {
		child.collect(dependencies)
	}
}
