package planfile

import (
	"slices"
	"strconv"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/access"
)

// tracer finds the records that an unknown ID may turn out to be.
//
// A plan lists what an expression refers to, but not what it computes. Functions such as try return an
// unknown value if any part of their input is unknown, so the result may well be an ID that is known
// already. Every record that the references can reach therefore counts, whether it is new or not.
type tracer struct {
	graph *graph
	// kind is the kind of record that the ID belongs to.
	kind access.Kind
	// providerKey identifies the provider configuration of the resource that has the ID.
	providerKey string

	ids   []access.ID
	names []string
	// isAnyRecord means that the ID may come from a value that the tracer cannot see.
	isAnyRecord bool
	visited     map[string]bool
}

// scope is where an expression is evaluated.
type scope struct {
	module string
	// forEach is the for_each expression of the enclosing block, and key is the instance's key.
	forEach *tfjson.Expression
	key     string
}

// trace returns the records that an unknown ID can refer to. Both results are empty if it can be any.
func (g *graph) trace(change *tfjson.ResourceChange, stem referenceStem) (ids []access.ID, names []string) {
	start := newInstance(change, 0)
	block := g.block(start)
	if block == nil {
		return nil, nil
	}

	t := tracer{graph: g, kind: access.RoleKind, providerKey: block.ProviderConfigKey, visited: map[string]bool{}}
	if stem == groupStem {
		t.kind = access.GroupKind
	}
	t.followAttribute(start, stem.id())
	if t.isAnyRecord {
		return nil, nil
	}
	return t.ids, t.names
}

// followAttribute follows the expression that sets an attribute of an instance.
func (t *tracer) followAttribute(i instance, attribute string) {
	block := t.graph.block(i)
	if block == nil || len(referencesIn(block.Expressions[attribute])) == 0 {
		t.isAnyRecord = true
		return
	}
	index := strings.TrimPrefix(i.address, i.blockAddress())
	t.followExpression(scope{module: i.module, forEach: block.ForEachExpression, key: instanceKey(index)}, block.Expressions[attribute])
}

func (t *tracer) followExpression(in scope, expression *tfjson.Expression) {
	for _, reference := range referencesIn(expression) {
		if !t.isAnyRecord {
			t.followReference(in, reference)
		}
	}
}

func (t *tracer) followReference(in scope, reference string) {
	path := parseSteps(reference)
	first, second, third := path.at(0), path.at(1), path.at(2)
	if first.name == "each" {
		t.followEach(in, second.name)
		return
	}

	absolute := inModule(in.module, reference)
	if t.visited[absolute] {
		return
	}
	t.visited[absolute] = true

	switch first.name {
	case "count", "path", "terraform":
		// These select among values. They are not IDs themselves.
	case "local", "ephemeral":
		t.isAnyRecord = true
	case "var":
		t.followVariable(in.module, second.name)
	case "module":
		t.followOutputs(inModule(in.module, "module."+second.name), second.index, third.name)
	case "data":
		t.followBlock(inModule(in.module, "data."+second.name+"."+third.name), third.index, path.at(3).name)
	default:
		t.followBlock(inModule(in.module, first.name+"."+second.name), second.index, third.name)
	}
}

func (t *tracer) followEach(in scope, attribute string) {
	// For a set, each.value is the key too.
	t.addLiteralIDs(in.key)
	if attribute != "key" {
		t.addLiteralIDs(constantOf(in.forEach))
		t.followExpression(scope{module: in.module}, in.forEach)
	}
}

// addLiteralIDs adds everything in a constant that looks like an ID.
func (t *tracer) addLiteralIDs(value any) {
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			t.addLiteralIDs(element)
		}
	case map[string]any:
		for _, element := range value {
			t.addLiteralIDs(element)
		}
	case float64:
		t.addLiteralIDs(strconv.FormatFloat(value, 'f', -1, 64))
	case string:
		if parseID(value) != 0 {
			t.ids = append(t.ids, parseID(value))
		}
	}
}

// followVariable follows a module's variable to the expression that its caller passes.
// A variable that has a value of its own could hold any ID.
func (t *tracer) followVariable(module, name string) {
	if module == "" {
		variable, isListed := t.graph.doc.Variables[name]
		isNull := isListed && variable != nil && variable.Value == nil
		t.isAnyRecord = t.isAnyRecord || !isNull
		return
	}

	call := t.graph.moduleCall(module)
	argument, isPassed := call.Expressions[name]
	declaration := call.Module.Variables[name]
	switch {
	case declaration == nil:
		t.isAnyRecord = true
	case !isPassed:
		t.isAnyRecord = t.isAnyRecord || declaration.Default != nil
	case len(referencesIn(argument)) == 0:
		t.isAnyRecord = true
	default:
		parent, callStep := splitModule(module)
		t.followExpression(scope{module: parent, forEach: call.ForEachExpression, key: instanceKey(callStep.index)}, argument)
	}
}

// followOutputs follows one output of a module call or, if name is empty, all of them.
func (t *tracer) followOutputs(call, index, name string) {
	isFound := false
	for _, module := range t.graph.modulesOf(call, index) {
		for outputName, output := range t.graph.moduleCall(module).Module.Outputs {
			if output == nil || name != "" && name != outputName {
				continue
			}
			isFound = true
			t.isAnyRecord = t.isAnyRecord || len(referencesIn(output.Expression)) == 0
			t.followExpression(scope{module: module}, output.Expression)
		}
	}
	t.isAnyRecord = t.isAnyRecord || !isFound
}

// followBlock follows an attribute of one instance of a block. If index is empty it follows all
// instances, and if attribute is empty it follows every attribute that holds an ID of the right kind.
func (t *tracer) followBlock(block, index, attribute string) {
	for _, i := range t.graph.instances[block] {
		if index != "" && i.address != block+index {
			continue
		}
		idAttributes := t.idAttributesOf(i.resourceType)
		if attribute != "" {
			idAttributes = slices.DeleteFunc(idAttributes, func(name string) bool { return name != attribute })
		}
		if len(idAttributes) == 0 {
			t.isAnyRecord = true
		}
		for _, name := range idAttributes {
			t.addIDAttribute(i, name)
		}
	}
}

// idAttributesOf returns the attributes of a type that hold an ID of the kind being traced.
func (t *tracer) idAttributesOf(resourceType string) []string {
	switch {
	case resourceType == t.kind.Resource:
		return []string{"id"}
	case t.kind == access.RoleKind && (resourceType == access.GroupKind.Resource || resourceType == access.GrantResource):
		return []string{roleStem.id()}
	case t.kind == access.GroupKind && resourceType == access.MemberResource:
		return []string{groupStem.id(), fallbackStem.id()}
	default:
		return nil
	}
}

func (t *tracer) addIDAttribute(i instance, attribute string) {
	nameAttribute := strings.TrimSuffix(attribute, "id") + "name"
	block := t.graph.block(i)
	switch {
	case i.known.id(attribute) != 0:
		t.ids = append(t.ids, i.known.id(attribute))
	case attribute == "id" && i.mode == tfjson.ManagedResourceMode:
		t.ids = append(t.ids, i.newID)
	case block == nil || block.ProviderConfigKey != t.providerKey:
		// A name on another server says nothing about the ID.
		t.isAnyRecord = true
	case i.known.text(nameAttribute) != "":
		t.names = append(t.names, i.known.text(nameAttribute))
	default:
		t.followAttribute(i, attribute)
	}
}
