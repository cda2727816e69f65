package access

import (
	"fmt"
	"strconv"
	"strings"
)

// ID is the server's number for a record. Zero is no record.
type ID int32

func (id ID) String() string { return strconv.Itoa(int(id)) }

// IsID tells an ID from a name, as the naming rule allows: digits are an ID.
func IsID(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// Kind is a kind of named record, in the words that messages need.
type Kind struct {
	// Noun is in lower case, and Title begins a sentence.
	Noun, Title string
	// Resource is the resource's type. With an s it is the data source that lists them.
	Resource string
}

// The kinds.
var (
	RoleKind  = Kind{"role", "Role", "unifiedassurance_role"}
	GroupKind = Kind{"user group", "User group", "unifiedassurance_user_group"}
	UserKind  = Kind{"user", "User", "unifiedassurance_user"}
)

// ParseID reads an ID that the server could have given.
func (k Kind) ParseID(text string) (ID, error) {
	id, err := strconv.ParseInt(text, 10, 32)
	if err != nil || id == 0 || !IsID(text) {
		return 0, Problemf("Invalid "+k.Noun+" ID", "%q is not a %s ID, which is a whole number from 1 to 2147483647. %s", text, k.Noun, k.SeeList())
	}
	return ID(id), nil
}

// SeeList is the next step after a name or an ID that is wrong.
func (k Kind) SeeList() string { return "The " + k.Resource + "s data source lists them all." }

// NotFound is the problem of an ID that the server lacks.
func (k Kind) NotFound(id ID) *Problem {
	return Problemf(k.Title+" not found", "The server has no %s with ID %d. %s", k.Noun, id, k.SeeList())
}

// ImportBlock shows how to import a record.
func ImportBlock(resourceType, id string) string {
	// HCL would take these two for the start of a template.
	quoted := strings.NewReplacer("${", "$${", "%{", "%%{").Replace(strconv.Quote(id))
	return fmt.Sprintf("  import {\n    to = %s.NAME\n    id = %s\n  }", resourceType, quoted)
}

// Query selects records. Its zero value selects them all.
type Query struct {
	// Name, if set, picks records by name.
	Name func(string) bool
	// Limit, if positive, is the most records to return.
	Limit int
}

// Target is a record as a plan saw it. Its name is empty where state has recorded none.
type Target struct {
	ID   ID
	Name string
}
