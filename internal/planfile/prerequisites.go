package planfile

import (
	"maps"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
)

// prerequisiteFinder finds the resources that an expression is known to depend on.
//
// Unlike the tracer, it errs towards too few: a plan does not show what a local value refers to,
// so whatever lies behind one does not count.
type prerequisiteFinder struct {
	graph   *graph
	found   map[string]bool
	visited map[string]bool
}

// prerequisites returns the addresses of the resources that Terraform applies before it evaluates an
// attribute of a change. The result is nil if there are none. Instances of one block share it.
func (g *graph) prerequisites(change *tfjson.ResourceChange, attributes ...string) map[string]bool {
	start := newInstance(change, 0)
	cacheKey := start.blockAddress() + " " + attributes[0]
	found, isCached := g.prerequisitesByAttribute[cacheKey]
	if isCached {
		return found
	}

	finder := prerequisiteFinder{graph: g, found: map[string]bool{}, visited: map[string]bool{}}
	if block := g.block(start); block != nil {
		for _, attribute := range attributes {
			finder.followExpression(scope{module: start.module, forEach: block.ForEachExpression}, block.Expressions[attribute])
		}
		for _, reference := range block.DependsOn {
			finder.followReference(scope{module: start.module}, reference)
		}
	}
	if len(finder.found) > 0 {
		found = finder.found
	}
	g.prerequisitesByAttribute[cacheKey] = found
	return found
}

func (f prerequisiteFinder) followExpression(in scope, expression *tfjson.Expression) {
	for _, reference := range referencesIn(expression) {
		f.followReference(in, reference)
	}
}

func (f prerequisiteFinder) followReference(in scope, reference string) {
	path := parseSteps(reference)
	first, second, third := path.at(0), path.at(1), path.at(2)
	if first.name == "each" {
		f.followExpression(scope{module: in.module}, in.forEach)
		return
	}
	if !f.isFirstVisit(inModule(in.module, reference)) {
		return
	}

	switch first.name {
	case "var":
		if in.module != "" {
			call := f.graph.moduleCall(in.module)
			parent, _ := splitModule(in.module)
			f.followExpression(scope{module: parent, forEach: call.ForEachExpression}, call.Expressions[second.name])
		}
	case "module":
		for _, module := range f.graph.modulesOf(inModule(in.module, "module."+second.name), second.index) {
			for name, output := range f.graph.moduleCall(module).Module.Outputs {
				if output != nil && (third.name == "" || third.name == name) {
					f.followExpression(scope{module: module}, output.Expression)
				}
			}
		}
	case "data":
		f.followBlock(inModule(in.module, "data."+second.name+"."+third.name), third.index)
	default:
		f.followBlock(inModule(in.module, first.name+"."+second.name), second.index)
	}
}

// followBlock adds one instance of a block or, if index is empty, all of them. It then adds what the block depends on.
func (f prerequisiteFinder) followBlock(address, index string) {
	instances := f.graph.instances[address]
	for _, i := range instances {
		if index == "" || i.address == address+index {
			f.found[i.address] = true
		}
	}
	if len(instances) == 0 || !f.isFirstVisit("block "+address) {
		return
	}

	block := f.graph.block(instances[0])
	if block == nil {
		return
	}
	in := scope{module: instances[0].module}
	for _, expression := range append(slices.Collect(maps.Values(block.Expressions)), block.ForEachExpression, block.CountExpression) {
		f.followExpression(in, expression)
	}
	for _, reference := range block.DependsOn {
		f.followReference(in, reference)
	}
}

func (f prerequisiteFinder) isFirstVisit(key string) bool {
	isFirst := !f.visited[key]
	f.visited[key] = true
	return isFirst
}
