package planfile

import (
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/access"
)

// graph finds the resources and the configuration that an expression refers to.
type graph struct {
	doc *document
	// instances has the instances of each resource block, by the block's address in one module instance.
	instances map[string][]instance
	// moduleInstances has the instances of each module call, by the call's address.
	moduleInstances map[string][]string
	// prerequisitesByAttribute caches the results of prerequisites.
	prerequisitesByAttribute map[string]map[string]bool
}

// instance is one resource or data source that exists after the apply.
type instance struct {
	address, module    string
	mode               tfjson.ResourceMode
	resourceType, name string
	// known has the values, and unknown has the marks on those that are known only after apply.
	known, unknown object
	// newID stands for the ID of a record that the plan creates.
	newID access.ID
}

func newGraph(doc *document, stateResources []stateResource) *graph {
	g := &graph{
		doc:                      doc,
		instances:                map[string][]instance{},
		moduleInstances:          map[string][]string{},
		prerequisitesByAttribute: map[string]map[string]bool{},
	}
	hasChange := map[string]bool{}
	for position, change := range doc.Changes {
		hasChange[change.Address] = true
		if change.Change.After != nil {
			g.add(newInstance(change, access.PlaceholderID(position)))
		}
	}

	// A data source that was read during the plan has no change. Its result is in the prior state.
	for _, resource := range stateResources {
		if resource.Mode == tfjson.DataResourceMode && !hasChange[resource.Address] {
			g.add(instance{
				address:      resource.Address,
				module:       resource.module,
				mode:         resource.Mode,
				resourceType: resource.Type,
				name:         resource.Name,
				known:        object{"id": string(resource.Values.ID), roleStem.id(): string(resource.Values.RoleID)},
			})
		}
	}
	return g
}

func newInstance(change *tfjson.ResourceChange, newID access.ID) instance {
	return instance{
		address:      change.Address,
		module:       change.ModuleAddress,
		mode:         change.Mode,
		resourceType: change.Type,
		name:         change.Name,
		known:        asObject(change.Change.After),
		unknown:      asObject(change.Change.AfterUnknown),
		newID:        newID,
	}
}

// blockAddress returns the instance's address without its index.
func (i instance) blockAddress() string {
	block := i.resourceType + "." + i.name
	if i.mode == tfjson.DataResourceMode {
		block = "data." + block
	}
	return inModule(i.module, block)
}

func (g *graph) add(i instance) {
	g.instances[i.blockAddress()] = append(g.instances[i.blockAddress()], i)
	for module := i.module; module != ""; {
		parent, call := splitModule(module)
		callAddress := inModule(parent, "module."+call.name)
		if !slices.Contains(g.moduleInstances[callAddress], module) {
			g.moduleInstances[callAddress] = append(g.moduleInstances[callAddress], module)
		}
		module = parent
	}
}

// modulesOf returns one instance of a module call or, if index is empty, all of them.
func (g *graph) modulesOf(call, index string) []string {
	modules := g.moduleInstances[call]
	if index != "" || len(modules) == 0 {
		return []string{call + index}
	}
	return modules
}

// moduleCall returns the module block that made a module instance. For the root module, the result
// has only the configuration. If the plan lacks the module, the result is empty.
func (g *graph) moduleCall(module string) *tfjson.ModuleCall {
	call := &tfjson.ModuleCall{Module: g.doc.Config.RootModule}
	for path := parseSteps(module); len(path) >= 2; path = path[2:] {
		call = call.Module.ModuleCalls[path[1].name]
		if call == nil || call.Module == nil {
			return &tfjson.ModuleCall{Module: &tfjson.ConfigModule{}}
		}
	}
	return call
}

// block returns the configuration of an instance, or nil if the plan lacks it.
func (g *graph) block(i instance) *tfjson.ConfigResource {
	for _, block := range g.moduleCall(i.module).Module.Resources {
		if block != nil && block.Mode == i.mode && block.Type == i.resourceType && block.Name == i.name {
			return block
		}
	}
	return nil
}

// referencesIn returns what an expression refers to. After each reference, the plan also lists its
// prefixes, such as a.b["c"] and a.b after a.b["c"].id. Those are left out.
func referencesIn(expression *tfjson.Expression) []string {
	if expression == nil || expression.ExpressionData == nil {
		return nil
	}
	var references []string
	var previous string
	for _, reference := range expression.References {
		isPrefix := strings.HasPrefix(previous, reference+".") || strings.HasPrefix(previous, reference+"[")
		// Terraform does not list module.a after module.a["b"].out, so there it is a reference of its own.
		isWholeModule := withoutIndexes(previous) == reference && len(parseSteps(reference)) == 2 && strings.HasPrefix(reference, "module.")
		if !isPrefix || isWholeModule {
			references = append(references, reference)
		}
		previous = reference
	}
	return references
}

// constantOf returns the value of an expression that the plan gives as a constant, or nil.
func constantOf(expression *tfjson.Expression) any {
	if expression == nil || expression.ExpressionData == nil || expression.ConstantValue == tfjson.UnknownConstantValue {
		return nil
	}
	return expression.ConstantValue
}
