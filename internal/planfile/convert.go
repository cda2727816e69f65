package planfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/review"
)

// resource is one instance in a plan.
type resource struct {
	*tfjson.ResourceChange
	// module is its module's address without keys.
	module string
	// newID stands for the ID of a record that the plan creates.
	newID access.ID
	// destroy and write are the places of its steps, or -1.
	destroy, write int
}

func (r *resource) isOurs() bool {
	return strings.HasPrefix(r.Type, "unifiedassurance_") && r.Mode == tfjson.ManagedResourceMode
}

type converter struct {
	doc       document
	resources []*resource
	// byBlock has the instances of a block in one instance of its module.
	byBlock map[string][]*resource
	// modules has the instances of a call, by its address.
	modules map[string][]string
	plan    review.Plan
}

func convert(doc document) (review.Plan, error) {
	if keys := providerKeys(doc.Config); len(keys) > 1 {
		return review.Plan{}, fmt.Errorf("the plan's resources use several configurations of this provider (%s), and one run reviews one server; give each server a configuration and a plan of its own", access.JoinQuoted(keys))
	}
	c := converter{doc: doc, byBlock: map[string][]*resource{}, modules: map[string][]string{}, plan: review.Plan{Sensitive: map[string]bool{}}}
	for i, change := range doc.Changes {
		c.add(&resource{ResourceChange: change, module: withoutKeys(change.ModuleAddress), newID: access.ID(-1 - i), destroy: -1, write: -1})
	}
	// A destroy leaves a user alone who has been moved outside, so it needs the group from before the refresh.
	homes := map[string]access.ID{}
	for _, drift := range doc.Drift {
		homes[drift.Address] = objectOf(drift.Change.Before).id("user_group_id")
	}
	for _, r := range c.resources {
		if r.isOurs() {
			c.addSteps(r, homes[r.Address])
		}
	}
	c.order()
	return c.plan, nil
}

func (c *converter) add(r *resource) {
	c.resources = append(c.resources, r)
	block := r.Type + "." + r.Name
	if r.Mode == tfjson.DataResourceMode {
		block = "data." + block
	}
	c.byBlock[within(r.ModuleAddress, block)] = append(c.byBlock[within(r.ModuleAddress, block)], r)
	for module := r.ModuleAddress; module != ""; {
		parent, name := splitModule(module)
		if call := within(parent, "module."+name); !slices.Contains(c.modules[call], module) {
			c.modules[call] = append(c.modules[call], module)
		}
		module = parent
	}
}

func (c *converter) addSteps(r *resource, home access.ID) {
	change := r.Change
	noteSensitive(c.plan.Sensitive, change)
	has := func(action tfjson.Action) bool { return slices.Contains(change.Actions, action) }
	step := review.Step{Address: r.Address, Type: r.Type}
	if change.Before != nil && !has(tfjson.ActionForget) {
		step.Before = valuesOf(r.Type, objectOf(change.Before), nil)
		c.plan.Prior = append(c.plan.Prior, step)
	}
	if has(tfjson.ActionDelete) && step.Before != nil {
		if home != 0 {
			step.Before.Ref.IDs = []access.ID{home}
		}
		r.destroy, c.plan.Steps = len(c.plan.Steps), append(c.plan.Steps, step)
	}
	if !has(tfjson.ActionCreate) && !has(tfjson.ActionUpdate) {
		return
	}
	step.After = valuesOf(r.Type, objectOf(change.After), objectOf(change.AfterUnknown))
	if has(tfjson.ActionCreate) {
		step.Before, step.After.ID = nil, r.newID
	}
	if attribute := refAttributes[r.Type]; objectOf(change.AfterUnknown)[attribute] == true {
		step.After.Ref = c.resolve(r, attribute)
	}
	r.write, c.plan.Steps = len(c.plan.Steps), append(c.plan.Steps, step)
}

func providerKeys(config *tfjson.Config) []string {
	keys := map[string]bool{}
	var walk func(*tfjson.ConfigModule)
	walk = func(module *tfjson.ConfigModule) {
		if module == nil {
			return
		}
		for _, block := range module.Resources {
			if block != nil && block.Mode == tfjson.ManagedResourceMode && strings.HasPrefix(block.Type, "unifiedassurance_") {
				keys[block.ProviderConfigKey] = true
			}
		}
		for _, call := range module.ModuleCalls {
			walk(cmp.Or(call, &tfjson.ModuleCall{}).Module)
		}
	}
	walk(cmp.Or(config, &tfjson.Config{}).RootModule)
	return slices.Sorted(maps.Keys(keys))
}
