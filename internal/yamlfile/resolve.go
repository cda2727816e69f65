package yamlfile

import (
	"slices"

	"go.yaml.in/yaml/v3"

	"terraform-provider-unifiedassurance/internal/access"
)

// A few lines of aliases can stand for billions of values, so these limits apply to the file with its
// aliases written out. A team of 20,000 people has about 100,000 values.
const (
	// MaxValues is the largest number of keys and values.
	MaxValues        = 1_000_000
	maxExpandedBytes = 4 * MaxBytes
	// maxDepth limits the nesting of maps, lists and aliases. Each level of merge keys copies all the keys below it.
	maxDepth = 64
)

// Value is a scalar, a list or a map. Aliases and merge keys have been resolved.
// A nil *Value is an absent one: an empty value, or null.
type Value struct {
	Line int
	// Text is a scalar as it was written, and IsPlain means that it had no quotes or tag.
	// Like every string in Terraform, it is in Unicode NFC, so that two spellings of an accent are one name.
	Text    string
	IsPlain bool

	kind    yaml.Kind
	items   []Item
	entries []Entry
}

// Item is one element of a list. Its Value is nil if the element is empty.
type Item struct {
	Line  int
	Value *Value
}

// Entry is one key of a map, with its value.
type Entry struct {
	Line  int
	Key   string
	Value *Value
}

// resolver turns the parser's nodes into values.
type resolver struct {
	file *File
	// isOpen has the anchors that are being resolved, to find one that contains itself.
	isOpen               map[*yaml.Node]bool
	values, bytes, depth int
}

func newResolver(file *File) *resolver {
	return &resolver{file: file, isOpen: map[*yaml.Node]bool{}}
}

var standardTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq", "!!merge", "!!timestamp"}

// resolve returns an error if the file is too large or endless. It adds other mistakes to the file.
func (r *resolver) resolve(node *yaml.Node) (*Value, error) {
	r.values++
	r.bytes += len(node.Value)
	if r.values > MaxValues || r.bytes > maxExpandedBytes {
		return nil, r.file.fatal(0, "With its aliases written out, it has more than %d values or %d MiB of text. Use fewer aliases, or split the file.",
			MaxValues, maxExpandedBytes>>20)
	}
	r.depth++
	defer func() { r.depth-- }()
	if r.depth > maxDepth {
		return nil, r.file.fatal(node.Line, "Its maps, lists and aliases are nested more than %d levels deep. Write the values out, or merge them in fewer steps.", maxDepth)
	}
	if node.Kind == yaml.AliasNode {
		if r.isOpen[node.Alias] {
			return nil, r.file.fatal(node.Line, "The alias *%s is inside the value that it stands for. Remove it.", node.Value)
		}
		return r.resolve(node.Alias)
	}
	if node.Anchor != "" {
		r.isOpen[node] = true
		defer delete(r.isOpen, node)
	}
	if !slices.Contains(standardTags, node.ShortTag()) {
		r.file.Addf(node.Line, "YAML takes %q for a tag, which this file does not use. Put text that begins with ! in quotes.", node.Tag)
	}

	value := &Value{Line: node.Line, kind: node.Kind}
	var err error
	switch node.Kind {
	case yaml.MappingNode:
		value.entries, err = r.resolveMap(node)
	case yaml.SequenceNode:
		value.items, err = r.resolveList(node)
	default:
		if node.ShortTag() == "!!null" {
			return nil, nil
		}
		value.Text = access.Normalize(node.Value)
		value.IsPlain = node.Style == 0
	}
	return value, err
}

func (r *resolver) resolveList(node *yaml.Node) ([]Item, error) {
	items := make([]Item, len(node.Content))
	for i, child := range node.Content {
		value, err := r.resolve(child)
		if err != nil {
			return nil, err
		}
		items[i] = Item{Line: child.Line, Value: value}
	}
	return items, nil
}

// resolveMap follows the YAML rules for a merge key: the map's own keys win wherever << stands, and
// an earlier merged map wins over a later one.
func (r *resolver) resolveMap(node *yaml.Node) ([]Entry, error) {
	var entries, merged []Entry
	firstLine := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		keyNode := pair[0]
		key, err := r.resolve(keyNode)
		if err != nil {
			return nil, err
		}
		value, err := r.resolve(pair[1])
		if err != nil {
			return nil, err
		}
		if key == nil || key.kind != yaml.ScalarNode {
			r.file.Addf(keyNode.Line, "A key must be text. Write it as name: value, and put text that begins with { or [ in quotes.")
			continue
		}
		r.file.refuseNoBreakSpace(key)

		earlier, isRepeat := firstLine[key.Text]
		switch {
		case isRepeat:
			r.file.Addf(keyNode.Line, "%q is repeated from line %d, so one of the two would be ignored. "+
				"If this line begins a new entry, put a dash before it. Otherwise, keep one.", key.Text, earlier)
			continue
		case keyNode.ShortTag() == "!!merge":
			merged = r.mergedEntries(keyNode.Line, value)
		default:
			entries = append(entries, Entry{Line: keyNode.Line, Key: key.Text, Value: value})
		}
		firstLine[key.Text] = keyNode.Line
	}

	for _, entry := range merged {
		_, isSet := firstLine[entry.Key]
		if !isSet {
			firstLine[entry.Key] = entry.Line
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func (r *resolver) mergedEntries(line int, value *Value) []Entry {
	sources := []Item{{Value: value}}
	if value != nil && value.kind == yaml.SequenceNode {
		sources = value.items
	}
	var entries []Entry
	for _, source := range sources {
		if source.Value == nil || source.Value.kind != yaml.MappingNode {
			r.file.Addf(line, "<< takes the alias of a map, such as *defaults, or a list of them.")
			continue
		}
		entries = append(entries, source.Value.entries...)
	}
	return entries
}
