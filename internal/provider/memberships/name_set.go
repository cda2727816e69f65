package memberships

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-framework/types/basetypes"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

var (
	_ basetypes.SetTypable                    = nameSetType{}
	_ basetypes.SetValuableWithSemanticEquals = nameSet{}
)

// nameSetType is an ordinary set of strings to Terraform. The framework's own set compares every element
// with every other, several times in each plan, which takes seconds for a thousand names.
type nameSetType struct{ basetypes.SetType }

func newNameSetType() nameSetType {
	return nameSetType{basetypes.SetType{ElemType: types.StringType}}
}

// Validate replaces the framework's search for duplicates. Terraform never sends any.
func (nameSetType) Validate(context.Context, tftypes.Value, path.Path) diag.Diagnostics {
	return nil
}

func (nameSetType) Equal(other attr.Type) bool {
	_, isSame := other.(nameSetType)
	return isSame
}

func (nameSetType) ValueType(context.Context) attr.Value {
	return nameSet{types.SetNull(types.StringType)}
}

func (nameSetType) ValueFromSet(_ context.Context, set basetypes.SetValue) (basetypes.SetValuable, diag.Diagnostics) {
	return nameSet{set}, nil
}

func (t nameSetType) ValueFromTerraform(ctx context.Context, raw tftypes.Value) (attr.Value, error) {
	value, err := t.SetType.ValueFromTerraform(ctx, raw)
	set, _ := value.(basetypes.SetValue)
	return nameSet{set}, err
}

// nameSet is a value of nameSetType.
type nameSet struct{ basetypes.SetValue }

func (nameSet) Type(context.Context) attr.Type {
	return newNameSetType()
}

func (s nameSet) Equal(other attr.Value) bool {
	otherSet, isSet := other.(nameSet)
	return isSet && s.IsNull() == otherSet.IsNull() && s.IsUnknown() == otherSet.IsUnknown() &&
		slices.Equal(s.sortedElements(), otherSet.sortedElements())
}

// SetSemanticEquals is plain equality. A yes saves the framework from trying each pair of elements.
func (s nameSet) SetSemanticEquals(_ context.Context, other basetypes.SetValuable) (bool, diag.Diagnostics) {
	return s.Equal(other), nil
}

// sortedElements returns the elements as text, in which null and unknown differ from every string.
func (s nameSet) sortedElements() []string {
	var texts []string
	for _, element := range s.Elements() {
		texts = append(texts, element.String())
	}
	slices.Sort(texts)
	return texts
}
