package base

import (
	"fmt"
	"regexp"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// NameRegexAttribute returns the schema of a data source's filter on names.
func NameRegexAttribute(kind access.Kind) schema.StringAttribute {
	return schema.StringAttribute{
		Optional:            true,
		MarkdownDescription: nameRegexDescription(kind),
		Validators:          []validator.String{nameRegexValidator},
	}
}

func nameRegexDescription(kind access.Kind) string {
	return "Return only the " + kind.Noun + "s whose name matches this [RE2](https://github.com/google/re2/wiki/Syntax) pattern. " +
		"The pattern can match any part of the name, unless you anchor it with `^` and `$`."
}

var nameRegexValidator = StringValidator{
	Requirement: "be a regular expression",
	Summary:     "Invalid regular expression",
	Check: func(pattern string) error {
		_, err := compileNameRegex(pattern)
		return err
	},
}

func compileNameRegex(pattern string) (*regexp.Regexp, error) {
	compiled, err := regexp.Compile(access.Normalize(pattern))
	if err != nil {
		return nil, fmt.Errorf("this is not an RE2 pattern (%w); put a backslash before a character that is meant literally", err)
	}
	return compiled, nil
}

// NameMatcher returns a function that matches names against the pattern. A null pattern matches every name.
// Terraform has converted the pattern to Unicode NFC, so the function converts the names too.
func NameMatcher(diags *diag.Diagnostics, pattern types.String) func(string) bool {
	compiled, err := compileNameRegex(pattern.ValueString())
	if AddError(diags, nameRegexValidator.Summary, err) {
		return nil
	}
	return func(name string) bool { return compiled.MatchString(access.Normalize(name)) }
}
