package drift

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/team"
	"terraform-provider-unifiedassurance/internal/yamledit"
)

// Edits is what Write makes of the files.
type Edits struct {
	// Texts has the new content of each team file that changes, by its path.
	Texts map[string]string
	// ImportBlocks is the text to add to the file of import blocks.
	ImportBlocks string
	// Written has the differences that the edits remove, and Left compares the edited files with the server.
	Written []Difference
	Left    Comparison
	// IsBlocked means that nothing is edited, because the server lacks the name of an entry.
	IsBlocked bool
}

// Write works out the edits after which the files describe the server. texts has the content of the
// decoded files by path, and imports that of the file of import blocks. It changes neither.
func Write(texts map[string]string, imports string, files team.Files, server *export.Team, options Options) (Edits, error) {
	found, err := Compare(files, server, options)
	if err != nil {
		return Edits{}, err
	}
	if slices.ContainsFunc(found.Differences, func(d Difference) bool { return d.isMissingName }) {
		return Edits{Left: found, IsBlocked: true}, nil
	}

	// Step 1: edit the texts, and make the same changes to a copy of the team.
	w := newWriter(texts, imports, files)
	var edits Edits
	for _, difference := range found.Differences {
		if difference.fix == nil {
			continue
		}
		err := difference.fix(w)
		if err != nil && !errors.Is(err, yamledit.ErrShared) {
			return Edits{}, err
		}
		if err == nil {
			edits.Written = append(edits.Written, difference)
		}
	}
	edits.ImportBlocks = w.newImports.String()
	if edits.Texts, err = w.texts(); err != nil {
		return Edits{}, err
	}

	// Step 2: the texts must now decode to exactly that copy.
	edited := maps.Clone(texts)
	maps.Copy(edited, edits.Texts)
	result, err := team.DecodeFiles(edited)
	if err == nil && !reflect.DeepEqual(result.Team, w.want) {
		err = errors.New("they would say something else than was meant")
	}
	if err != nil {
		return Edits{}, fmt.Errorf("the edited files did not pass their check, so nothing was written. "+
			"Make the changes that drift lists by hand, and report this. The check found that %w", err)
	}

	// Step 3: whatever still has a fix was refused by the editor.
	edits.Left, err = Compare(result, server, options)
	for i, difference := range edits.Left.Differences {
		if difference.LeftBecause.IsEmpty() {
			edits.Left.Differences[i].LeftBecause = prose.Words("The value is shared with other entries through an anchor. Change it by hand.")
		}
	}
	return edits, err
}
