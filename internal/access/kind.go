package access

import (
	"fmt"
	"strconv"
	"strings"
)

// The types of the resources that do not have a Kind of their own.
const (
	GrantResource       = "unifiedassurance_role_permission"
	MemberResource      = "unifiedassurance_user_group_member"
	MembershipsResource = "unifiedassurance_memberships"
)

// Kind is a kind of named record. It holds the words that messages use for that kind.
type Kind struct {
	// Noun is the kind's name inside a sentence, and Title is its name at the start of one.
	Noun, Title string
	// Resource is the Terraform type. The data source that lists the records has the same name plus "s".
	Resource string
}

// The kinds of named record.
var (
	RoleKind  = Kind{Noun: "role", Title: "Role", Resource: "unifiedassurance_role"}
	GroupKind = Kind{Noun: "user group", Title: "User group", Resource: "unifiedassurance_user_group"}
	UserKind  = Kind{Noun: "user", Title: "User", Resource: "unifiedassurance_user"}
)

// ParseID reads an ID that a user wrote. It refuses anything that the server could not have issued.
func (k Kind) ParseID(text string) (ID, error) {
	id, err := strconv.ParseInt(text, 10, 32)
	if err != nil || id == 0 || !IsID(text) {
		return 0, Problemf("Invalid "+k.Noun+" ID",
			"%q is not a %s ID, which is a whole number from 1 to 2147483647. %s", text, k.Noun, k.ListHint())
	}
	return ID(id), nil
}

// ListHint is a sentence that tells the user where to look up names and IDs.
func (k Kind) ListHint() string {
	return "The " + k.Resource + "s data source lists them all."
}

// NotFound returns the problem for an ID that the server does not have.
func (k Kind) NotFound(id ID) *Problem {
	return Problemf(k.Title+" not found", "The server has no %s with ID %d. %s", k.Noun, id, k.ListHint())
}

// NameNotFound returns the problem for a name that no record has. It suggests one of the existing names.
func (k Kind) NameNotFound(name string, existing []string) *Problem {
	problem := Problemf(k.Title+" not found", "The server has no %s named %q.%s\nNames must match exactly, including letter case. %s",
		k.Noun, name, Suggest(name, existing), k.ListHint())
	problem.Sentinel = ErrNameNotFound
	return problem.OnField(FieldName)
}

// UntaintHint explains what to do about a record that a failed create has left tainted.
func (k Kind) UntaintHint() string {
	return fmt.Sprintf("Terraform replaces a tainted %s. Under create_before_destroy it cannot, because the old one still has the name. "+
		"Run terraform untaint with the resource's address, and plan again. That plan corrects the %[1]s in place.", k.Noun)
}

// DriftWarning returns a warning that lists what changed outside Terraform between the plan and
// the apply. It returns nil if there are no differences.
func (k Kind) DriftWarning(id ID, differences []string) *Problem {
	if len(differences) == 0 {
		return nil
	}
	return Problemf("Changed outside Terraform since the plan",
		"%s %d is not as the plan assumed:\n\n  - %s\n\nThe apply left those differences alone, because the plan did not show them. "+
			"State holds the planned values until the next refresh, so plan again to see the differences.",
		k.Title, id, strings.Join(differences, "\n  - "))
}

// ImportBlock returns an import block that a message can show to the user.
func ImportBlock(resourceType, id string) string {
	// HCL would read these two sequences as the start of a template.
	escapeTemplates := strings.NewReplacer("${", "$${", "%{", "%%{")
	quoted := escapeTemplates.Replace(strconv.Quote(id))
	return fmt.Sprintf("  import {\n    to = %s.NAME\n    id = %s\n  }", resourceType, quoted)
}

// Query selects records from a list. The zero value selects all of them.
type Query struct {
	// Name, if set, keeps only the records whose name it accepts.
	Name func(string) bool
	// Limit, if positive, is the largest number of records to return.
	Limit int
}
