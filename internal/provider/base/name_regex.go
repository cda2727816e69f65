package base

import (
	"fmt"
	"regexp"

	"golang.org/x/text/unicode/norm"

	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// NameRegexAttribute is a data source's argument name_regex.
func NameRegexAttribute(kind access.Kind) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: nameRegexDescription(kind), Validators: []validator.String{validNameRegex}}
}

func nameRegexDescription(kind access.Kind) string {
	return "Only the " + kind.Noun + "s whose name this [RE2](https://github.com/google/re2/wiki/Syntax) pattern matches, " +
		"anywhere unless it is anchored with `^` and `$`."
}

var validNameRegex = Rule{Demand: "be a regular expression", Summary: "Invalid regular expression", Check: func(pattern string) error {
	_, err := compileNameRegex(pattern)
	return err
}}

func compileNameRegex(pattern string) (*regexp.Regexp, error) {
	compiled, err := regexp.Compile(norm.NFC.String(pattern))
	if err != nil {
		return nil, fmt.Errorf("this is not an RE2 pattern (%w); put a backslash before a character that is meant literally", err)
	}
	return compiled, nil
}

// NameMatcher matches every name if the pattern is null. It composes a name as Terraform has composed the pattern.
func NameMatcher(diags *diag.Diagnostics, pattern types.String) func(string) bool {
	compiled, err := compileNameRegex(pattern.ValueString())
	if err != nil {
		diags.AddError(validNameRegex.Summary, err.Error())
		return nil
	}
	return func(name string) bool { return compiled.MatchString(norm.NFC.String(name)) }
}
