package audit

import (
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"terraform-provider-unifiedassurance/internal/access"
)

// Without a byte order mark, Excel reads a CSV file in the computer's own code page.
const byteOrderMark = "\ufeff"

// WriteCSV writes one row for each user. Its columns are a released format.
func (r *Report) WriteCSV(out io.Writer) error {
	if _, err := io.WriteString(out, byteOrderMark); err != nil {
		return err
	}
	permissionsOfRole := map[access.ID]string{}
	for id := range r.server.Roles {
		permissionsOfRole[id] = permissionsCell(r.server.GrantsOfRole(id))
	}

	rows := [][]string{{"username", "full_name", "enabled", "user_group", "role", "subgroups", "restrictions", "permissions"}}
	for _, person := range r.users() {
		enabled := ""
		if person.User.Enabled != nil {
			enabled = strconv.FormatBool(*person.User.Enabled)
		}
		subgroups := strings.Join(subgroupsOf(person), "; ")
		restrictions := restrictionsCell(restrictionsOf(person))
		if person.User.HasUnreadableSubgroups {
			// An empty cell would say that there are none.
			subgroups = "(unknown)"
			restrictions = "(unknown)"
		}

		row := []string{
			person.User.Username, person.User.FullName, enabled, person.Group.Name, person.Role.Name,
			subgroups, restrictions, permissionsOfRole[person.Role.ID],
		}
		for i, cell := range row {
			row[i] = keepAsText(cell)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(out).WriteAll(rows)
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
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(restrictions)) {
		parts = append(parts, name+"="+strings.Join(restrictions[name], ","))
	}
	return strings.Join(parts, "; ")
}

// keepAsText puts an apostrophe before a cell that a spreadsheet could run as a formula.
func keepAsText(cell string) string {
	const formulaSigns = "=+-@＝＋－＠"
	trimmed := strings.TrimLeftFunc(cell, unicode.IsSpace)
	if strings.IndexAny(trimmed, formulaSigns) == 0 || strings.IndexAny(cell, "\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
