package base

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// ReferenceAttributes is a pair of attributes that refers to a role or a group, either by ID or by name.
type ReferenceAttributes struct {
	Kind     access.Kind
	ID, Name access.Field
}

// The references that the resources have.
var (
	RoleReference     = ReferenceAttributes{Kind: access.RoleKind, ID: access.FieldRoleID, Name: "role_name"}
	GroupReference    = ReferenceAttributes{Kind: access.GroupKind, ID: access.FieldGroupID, Name: "user_group_name"}
	FallbackReference = ReferenceAttributes{Kind: access.GroupKind, ID: access.FieldFallbackID, Name: "fallback_user_group_name"}
)

// Reference holds the values of such a pair. State always has the ID. It has the name only if the
// configuration uses the name.
type Reference struct {
	ID, Name types.String
}

// AddToSchema adds both attributes. The subject says what they refer to, as in "the role that the
// group holds". The note ends both descriptions.
func (a ReferenceAttributes) AddToSchema(attributes map[string]schema.Attribute, subject, note string) {
	attributes[string(a.ID)] = schema.StringAttribute{
		Optional:            true,
		Computed:            true,
		MarkdownDescription: fmt.Sprintf("The ID of %s. Set either this or `%s`. %s", subject, a.Name, note),
		Validators:          []validator.String{stringvalidator.ExactlyOneOf(path.MatchRoot(string(a.Name)))},
	}
	attributes[string(a.Name)] = schema.StringAttribute{
		Optional:            true,
		MarkdownDescription: fmt.Sprintf("The exact name of %s. Set either this or `%s`. %s", subject, a.ID, note),
	}
}

// Path returns the attribute that the configuration uses, for diagnostics.
func (a ReferenceAttributes) Path(reference Reference) path.Path {
	if reference.UsesName() {
		return path.Root(string(a.Name))
	}
	return path.Root(string(a.ID))
}

// Locate returns a Locator that points problems about this reference at the attribute in use,
// and leaves all other problems to next.
func (a ReferenceAttributes) Locate(reference Reference, next Locator) Locator {
	return func(problem *access.Problem) path.Path {
		if problem.Field == a.ID {
			return a.Path(reference)
		}
		return next(problem)
	}
}

// Resolve returns the record that a planned reference means, at apply time.
// The result has a name only if the configuration uses the name.
func (a ReferenceAttributes) Resolve(ctx context.Context, client *Client, planned Reference) (access.Ref, error) {
	name := planned.Name.ValueString()
	var id access.ID
	var err error
	if planned.ID.IsUnknown() {
		id, err = client.Names(a.Kind).FindCached(ctx, name)
	} else {
		id, err = ParseID(a.Kind, planned.ID)
	}
	return access.Ref{ID: id, Name: name}, access.WithField(err, a.ID)
}

// UsesName reports whether the configuration refers to the record by name.
func (r Reference) UsesName() bool {
	return !r.Name.IsNull()
}

// To returns a reference to the record, in the same form as r. It keeps the spelling of an ID that
// means the same, such as "04". If the record has no name, the result's name is null.
func (r Reference) To(record access.Ref) Reference {
	result := Reference{ID: IDValue(record.ID), Name: types.StringNull()}
	if record.ID != 0 && IDOrZero(r.ID) == record.ID {
		result.ID = r.ID
	}
	if r.UsesName() && record.Name != "" {
		result.Name = types.StringValue(record.Name)
	}
	if r.UsesName() && access.SameText(r.Name.ValueString(), record.Name) {
		result.Name = r.Name
	}
	return result
}
