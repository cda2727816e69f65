package planfile

import (
	"maps"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// references has what each block, variable and output of a configuration refers to, by addresses without keys.
type references map[string][]string

// add takes a module. All that is in it also depends on what its call does.
func (g references) add(module string, config *tfjson.ConfigModule) {
	if config == nil {
		return
	}
	for _, block := range config.Resources {
		if block != nil {
			node := within(module, block.Address)
			g.link(node, module, block.DependsOn, append(slices.Collect(maps.Values(block.Expressions)), block.ForEachExpression, block.CountExpression)...)
			g[node], g[module] = append(g[node], within(module, "call")), append(g[module], node)
		}
	}
	for name, output := range config.Outputs {
		if node := within(module, "output."+name); output != nil {
			g.link(node, module, output.DependsOn, output.Expression)
		}
	}
	for name, call := range config.ModuleCalls {
		if child := within(module, "module."+name); call != nil {
			g.link(within(child, "call"), module, call.DependsOn, call.ForEachExpression, call.CountExpression)
			g[within(child, "call")], g[module] = append(g[within(child, "call")], within(module, "call")), append(g[module], child)
			for variable, value := range call.Expressions {
				g.link(within(child, "var."+variable), module, nil, value)
			}
			g.add(child, call.Module)
		}
	}
}

func (g references) link(node, module string, dependsOn []string, expressions ...*tfjson.Expression) {
	targets := slices.Clone(dependsOn)
	for _, e := range expressions {
		targets = append(targets, referencesIn(e)...)
	}
	for _, target := range targets {
		parts := partsOf(target)
		target = parts[0].name + "." + parts[1].name
		switch {
		case parts[0].name == "data":
			target += "." + parts[2].name
		case parts[0].name == "module" && parts[2].name != "":
			target += ".output." + parts[2].name
		}
		g[node] = append(g[node], within(module, target))
	}
}

// referencesIn leaves out the prefixes that Terraform lists after each reference.
func referencesIn(e *tfjson.Expression) (whole []string) {
	if e == nil || e.ExpressionData == nil {
		return nil
	}
	var last string
	for _, reference := range e.References {
		if !strings.HasPrefix(last, reference+".") && !strings.HasPrefix(last, reference+"[") {
			whole = append(whole, reference)
		}
		last = reference
	}
	return whole
}

// reach adds all that a node depends on, however indirectly.
func (g references) reach(node string, reached map[string]bool) map[string]bool {
	for _, next := range g[node] {
		if !reached[next] {
			reached[next] = true
			g.reach(next, reached)
		}
	}
	return reached
}
