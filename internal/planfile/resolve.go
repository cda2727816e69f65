package planfile

import (
	"cmp"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/review"
)

// trace follows an unknown ID back through a plan's references. Only what is unknown can be its source.
type trace struct {
	*converter
	// kind is the type of the resource that the ID belongs to.
	kind string
	ref  review.Ref
	// isOpen means that it may come from something that the plan does not show, such as a local value.
	isOpen bool
	seen   map[string]bool
}

func (c *converter) resolve(r *resource, attribute string) review.Ref {
	t := trace{converter: c, kind: access.RoleKind.Resource, seen: map[string]bool{}}
	if r.Type == access.MemberResource {
		t.kind = access.GroupKind.Resource
	}
	if t.attribute(r, attribute); t.isOpen {
		return review.Ref{}
	}
	slices.Sort(t.ref.IDs)
	t.ref.IDs = slices.Compact(t.ref.IDs)
	return t.ref
}

// call is the block that made a module's instance. It is empty if the configuration lacks it.
func (t *trace) call(module string) *tfjson.ModuleCall {
	call := &tfjson.ModuleCall{Module: cmp.Or(t.doc.Config, &tfjson.Config{}).RootModule}
	for parts := partsOf(module); parts[0].name != "" && call.Module != nil; parts = parts[2:] {
		call = cmp.Or(call.Module.ModuleCalls[parts[1].name], &tfjson.ModuleCall{})
	}
	call.Module = cmp.Or(call.Module, &tfjson.ConfigModule{})
	return call
}

func (t *trace) attribute(r *resource, name string) {
	for _, block := range t.call(r.ModuleAddress).Module.Resources {
		if block != nil && block.Mode == r.Mode && block.Type == r.Type && block.Name == r.Name {
			t.expression(r.ModuleAddress, block.Expressions[name], block.ForEachExpression)
			return
		}
	}
	t.isOpen = true
}

func (t *trace) expression(module string, e, forEach *tfjson.Expression) {
	for _, reference := range referencesIn(e) {
		t.reference(module, reference, forEach)
	}
}

func (t *trace) reference(module, reference string, forEach *tfjson.Expression) {
	parts := partsOf(reference)
	if parts[0].name == "each" && parts[1].name == "value" {
		t.expression(module, forEach, nil)
	}
	if t.seen[within(module, reference)] {
		return
	}
	t.seen[within(module, reference)] = true
	switch parts[0].name {
	case "each", "count", "path", "terraform":
	case "local", "ephemeral":
		t.isOpen = true
	case "var":
		if parent, _ := splitModule(module); module != "" {
			t.expression(parent, t.call(module).Expressions[parts[1].name], t.call(module).ForEachExpression)
		}
	case "module":
		t.outputs(within(module, "module."+parts[1].name), parts[1].key, parts[2].name)
	case "data":
		t.instances(within(module, "data."+parts[1].name+"."+parts[2].name), parts[2].key, parts[3].name)
	default:
		t.instances(within(module, parts[0].name+"."+parts[1].name), parts[1].key, parts[2].name)
	}
}

// outputs follows one output of a module, or all for "".
func (t *trace) outputs(call, key, name string) {
	instances := t.modules[call]
	if key != "" || len(instances) == 0 {
		instances = []string{call + key}
	}
	for _, module := range instances {
		for candidate, output := range t.call(module).Module.Outputs {
			if output != nil && (name == "" || name == candidate) {
				t.expression(module, output.Expression, nil)
			}
		}
	}
}

func (t *trace) instances(block, key, attribute string) {
	for _, r := range t.byBlock[block] {
		unknown := objectOf(r.Change.AfterUnknown)
		switch {
		case key != "" && r.Address != block+key, !isMarked(r.Change.AfterUnknown), attribute != "" && !isMarked(unknown[attribute]):
		case r.isOurs() && attribute != "" && attribute == refAttributes[r.Type]:
			t.attribute(r, attribute)
		case r.Type != t.kind || attribute != "" && attribute != "id":
			t.isOpen = true
		case r.isOurs() && unknown["id"] == true:
			t.ref.IDs = append(t.ref.IDs, r.newID)
		case !r.isOurs():
			t.lookup(r)
		}
	}
}

// lookup follows a data source that is read during the apply.
func (t *trace) lookup(data *resource) {
	name := objectOf(data.Change.After).text("name")
	if name == "" {
		sources := len(t.ref.IDs) + len(t.ref.Names)
		t.attribute(data, "id")
		t.isOpen = t.isOpen || sources == len(t.ref.IDs)+len(t.ref.Names)
		return
	}
	for _, r := range t.resources {
		if after := objectOf(r.Change.After); r.isOurs() && r.Type == t.kind && after.text("name") == name {
			t.ref.IDs = append(t.ref.IDs, cmp.Or(after.id("id"), r.newID))
			return
		}
	}
	t.ref.Names = append(t.ref.Names, name)
}
