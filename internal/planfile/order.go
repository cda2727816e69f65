package planfile

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"

	tfjson "github.com/hashicorp/terraform-json"
)

// order gives each step those that Terraform finishes before it. Writes follow the
// configuration's references, and destroys the dependencies that state has recorded.
func (c *converter) order() {
	byID, byConfig := map[access.ID]*resource{}, map[string][]*resource{}
	for _, r := range c.resources {
		if r.write >= 0 || r.destroy >= 0 {
			byID[r.newID], byConfig[withoutKeys(r.Address)] = r, append(byConfig[withoutKeys(r.Address)], r)
		}
	}
	configured, recorded := references{}, map[string][]string{}
	configured.add("", cmp.Or(c.doc.Config, &tfjson.Config{}).RootModule)
	c.doc.PriorState.Values.Root.collect(recorded)

	for block, instances := range byConfig {
		referenced := slices.Collect(maps.Keys(configured.reach(block, map[string]bool{})))
		for _, r := range instances {
			c.orderOwn(r, byID)
			for needed := range instancesOf(referenced, byConfig, r) {
				c.follow(r.write, needed.write)
			}
			for needed := range instancesOf(recorded[r.Address], byConfig, r) {
				c.orderDestroys(r, needed)
			}
		}
	}
}

// instancesOf leaves out those in another instance of the dependant's module, which Terraform keeps apart.
func instancesOf(blocks []string, byConfig map[string][]*resource, dependant *resource) iter.Seq[*resource] {
	return func(yield func(*resource) bool) {
		for _, block := range blocks {
			for _, r := range byConfig[block] {
				isApart := r.ModuleAddress != dependant.ModuleAddress && r.module == dependant.module
				if !isApart && !yield(r) {
					return
				}
			}
		}
	}
}

// orderOwn orders the halves of a replacement, and puts a write after the creates whose IDs it needs.
func (c *converter) orderOwn(r *resource, byID map[access.ID]*resource) {
	if r.Change.Actions.CreateBeforeDestroy() {
		c.follow(r.destroy, r.write)
	} else {
		c.follow(r.write, r.destroy)
	}
	if r.write < 0 {
		return
	}
	for _, id := range c.plan.Steps[r.write].After.Ref.IDs {
		if source := byID[id]; source != nil {
			c.follow(r.write, source.write)
		}
	}
}

// orderDestroys is for a resource that depends on another.
func (c *converter) orderDestroys(r, needed *resource) {
	c.follow(needed.destroy, r.destroy)
	if needed.Change.Actions.CreateBeforeDestroy() {
		c.follow(needed.destroy, r.write)
		return
	}
	c.follow(r.write, needed.destroy)
	if !r.Change.Actions.CreateBeforeDestroy() {
		c.follow(needed.write, r.destroy)
	}
}

func (c *converter) follow(step, earlier int) {
	if step >= 0 && earlier >= 0 && step != earlier {
		c.plan.Steps[step].Follows = append(c.plan.Steps[step].Follows, earlier)
	}
}

func (m stateModule) collect(dependencies map[string][]string) {
	for _, r := range m.Resources {
		dependencies[r.Address] = append(dependencies[r.Address], r.DependsOn...)
	}
	for _, child := range m.Children {
		child.collect(dependencies)
	}
}
