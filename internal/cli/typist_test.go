package cli_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

// This file types YAML in random styles, as people do. It shares no code with package yamledit.

// node is a scalar, a map or a list. Its subject says what it is about, such as "ana" or "role0/description".
type node struct {
	subject       string
	key, text     string
	isMap, isList bool
	children      []node
}

// typedLine is one line of a file, with the subjects that it is about.
type typedLine struct {
	text, comment string
	subjects      []string
	// isInBrackets means that the line may gain or lose a comma when a neighbour changes.
	isInBrackets bool
	// isFoldedText means that the line is part of a value that began with ">-".
	isFoldedText bool
}

type typist struct {
	random   *rand.Rand
	lines    []typedLine
	comments *int
}

func (t *typist) oneIn(n int) bool { return t.random.IntN(n) == 0 }

func (t *typist) newComment() string {
	*t.comments++
	return fmt.Sprintf("# note %d: {a, [b] 'é", *t.comments) + "."
}

func (t *typist) add(line typedLine) {
	if t.oneIn(4) {
		line.comment = t.newComment()
		line.text += strings.Repeat(" ", 1+t.random.IntN(3)) + line.comment
	}
	t.lines = append(t.lines, line)
}

// pause may add a blank line or a comment. inside is the subject of the entry that it lies in.
func (t *typist) pause(inside string) {
	switch t.random.IntN(8) {
	case 0:
		t.lines = append(t.lines, typedLine{subjects: []string{inside}})
	case 1:
		comment := t.newComment()
		indent := strings.Repeat(" ", t.random.IntN(7))
		if len(t.lines) > 0 && t.lines[len(t.lines)-1].isFoldedText {
			// An indented comment would become part of that text.
			indent = ""
		}
		t.lines = append(t.lines, typedLine{text: indent + comment, comment: comment, subjects: []string{inside}})
	}
}

var isPlain = regexp.MustCompile(`^[\pL\d][\pL\d/ ]*$`)

func (t *typist) scalar(text string) string {
	switch {
	case isPlain.MatchString(text) && !t.oneIn(4):
		return text
	case t.oneIn(2):
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	default:
		return strconv.Quote(text)
	}
}

// inline returns a node on one line, with all the subjects in it.
func (t *typist) inline(n node) (text string, subjects []string) {
	subjects = []string{n.subject}
	if !n.isMap && !n.isList {
		return t.scalar(n.text), subjects
	}
	var parts []string
	for _, child := range n.children {
		part, inner := t.inline(child)
		if n.isMap {
			part = t.scalar(child.key) + ": " + part
		}
		parts, subjects = append(parts, part), append(subjects, inner...)
	}
	padding := strings.Repeat(" ", t.random.IntN(2))
	open, end := bracketsOf(n)
	return open + padding + strings.Join(parts, ","+strings.Repeat(" ", 1+t.random.IntN(2))) + padding + end, subjects
}

func bracketsOf(n node) (open, end string) {
	if n.isMap {
		return "{", "}"
	}
	return "[", "]"
}

// value types a node after a lead, such as "  people:" or "  -", whose key or dash is in a column.
func (t *typist) value(lead string, column int, n node) {
	isCollection, isItem := n.isMap || n.isList, strings.HasSuffix(lead, "-")
	deeper := column + 1 + t.random.IntN(4)
	switch {
	case isCollection && len(n.children) == 0 && !isItem && t.oneIn(2):
		t.add(typedLine{text: lead + []string{"", " null", " ~"}[t.random.IntN(3)], subjects: []string{n.subject}})
	case n.key == "description" && t.oneIn(3):
		t.add(typedLine{text: lead + " >-", subjects: []string{n.subject}})
		for word := range strings.FieldsSeq(n.text) {
			t.lines = append(t.lines, typedLine{text: strings.Repeat(" ", deeper) + word, subjects: []string{n.subject}, isFoldedText: true})
		}
	case len(n.children) == 0 || t.oneIn(3):
		text, subjects := t.inline(n)
		t.add(typedLine{text: lead + " " + text, subjects: subjects})
	case t.oneIn(4):
		t.inBrackets(lead, deeper, n)
	case isItem:
		t.block(lead+strings.Repeat(" ", deeper-column), deeper+1, n)
	default:
		t.add(typedLine{text: lead, subjects: []string{n.subject + ":"}})
		if n.isList && t.oneIn(2) {
			deeper = column
		}
		t.block(strings.Repeat(" ", deeper), deeper, n)
	}
}

// block types the entries of a collection without brackets. The first one follows firstIndent.
func (t *typist) block(firstIndent string, column int, n node) {
	for i, child := range n.children {
		indent := firstIndent
		if i > 0 {
			indent = strings.Repeat(" ", column)
			t.pause(n.subject + ":")
		}
		if n.isMap {
			t.value(indent+t.scalar(child.key)+":", column, child)
		} else {
			t.value(indent+"-", column, child)
		}
	}
}

// inBrackets types a collection with one entry to a line.
func (t *typist) inBrackets(lead string, column int, n node) {
	open, end := bracketsOf(n)
	indent := strings.Repeat(" ", column)
	t.add(typedLine{text: lead + " " + open, subjects: []string{n.subject + ":", n.subject + "["}})
	for i, child := range n.children {
		text, subjects := t.inline(child)
		if n.isMap {
			text = t.scalar(child.key) + ": " + text
		}
		if i < len(n.children)-1 || t.oneIn(2) {
			text += ","
		}
		t.pause(n.subject + ":")
		t.add(typedLine{text: indent + text, subjects: subjects, isInBrackets: true})
	}
	t.add(typedLine{text: indent + end, subjects: []string{n.subject + ":"}})
}

// typedFile is a file as it was typed.
type typedFile struct {
	lines         []typedLine
	text, lineEnd string
}

func typeFile(random *rand.Rand, comments *int, root node) typedFile {
	t := &typist{random: random, comments: comments}
	t.pause("")
	if t.oneIn(5) {
		t.add(typedLine{text: "---"})
	}
	t.block("", 0, root)
	t.pause("")

	file := typedFile{lines: t.lines, lineEnd: []string{"\n", "\n", "\r\n", "\r"}[random.IntN(4)]}
	for _, line := range t.lines {
		file.text += line.text + file.lineEnd
	}
	if t.oneIn(4) && t.lines[len(t.lines)-1].text != "" {
		file.text = strings.TrimSuffix(file.text, file.lineEnd)
	}
	if t.oneIn(5) {
		file.text = "\ufeff" + file.text
	}
	return file
}
