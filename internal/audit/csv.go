package audit

import (
	"encoding/csv"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/access"
)

// Without a byte order mark, Excel reads a CSV file in the computer's own code page.
const byteOrderMark = "\ufeff"

// WriteCSV writes one row for each user. Its columns are a released format.
func (r *Report) WriteCSV(out io.Writer) error {
	if _, err := io.WriteString(out, byteOrderMark); err != nil {
		return err
	}
	cells := map[*permissions]string{nil: unknownCell}

	rows := [][]string{{"username", "full_name", "enabled", "user_group", "role", "subgroups", "restrictions", "permissions"}}
	for _, user := range r.users {
		e := user.entry
		enabled := ""
		if e.Enabled != nil {
			enabled = strconv.FormatBool(*e.Enabled)
		}
		if _, isKnown := cells[e.Permissions]; !isKnown {
			cells[e.Permissions] = keepAsText(permissionsCell(e.Permissions.grants))
		}

		row := []string{e.Username, e.FullName, enabled, valueOf(e.UserGroup), valueOf(e.Role), subgroupsCell(e.Subgroups), restrictionsCell(e.Restrictions)}
		for i, cell := range row {
			row[i] = keepAsText(cell)
		}
		rows = append(rows, append(row, cells[e.Permissions]))
	}
	return csv.NewWriter(out).WriteAll(rows)
}

// unknownCell is for what the server does not show. An empty cell would say that there is nothing.
const unknownCell = "(unknown)"

func subgroupsCell(names []string) string {
	if names == nil {
		return unknownCell
	}
	return strings.Join(names, "; ")
}

// permissionsCell returns text such as "device/Devices:read,update; global/SUPER".
func permissionsCell(grants access.Grants) string {
	var parts []string
	for _, key := range grants.Keys() {
		part := string(key)
		if !grants[key].IsBlank() {
			part += ":" + strings.Join(grants[key].Names(), ",")
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}

// restrictionsCell returns text such as "RestrictiveDeviceGroupID=4,7".
func restrictionsCell(restrictions map[string][]string) string {
	if restrictions == nil {
		return unknownCell
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(restrictions)) {
		parts = append(parts, name+"="+strings.Join(restrictions[name], ","))
	}
	return strings.Join(parts, "; ")
}

// formulaStart matches a formula's sign at the start of a cell, or where a spreadsheet may start one.
// In many countries it splits a line at each semicolon, and so ignores the quotes around a cell.
var formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([\s\p{Z}"]*[=+\-@＝＋－＠])`)

// keepAsText puts an apostrophe before anything that a spreadsheet could run as a formula.
func keepAsText(cell string) string {
	cell = formulaStart.ReplaceAllString(cell, "$1'$2")
	if strings.IndexAny(cell, "\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
