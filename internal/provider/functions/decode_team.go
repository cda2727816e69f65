package functions

import (
	"context"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/provider/base"
	"terraform-provider-unifiedassurance/internal/team"
)

type decodeTeam struct{}

// NewDecodeTeam returns the function decode_team.
func NewDecodeTeam() function.Function { return decodeTeam{} }

func (decodeTeam) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_team"
}

var (
	textMapType = types.MapType{ElemType: types.StringType}

	teamRoleType = types.ObjectType{AttrTypes: map[string]attr.Type{
		"name":        types.StringType,
		"description": types.StringType,
		"permissions": types.MapType{ElemType: base.FlagsType},
	}}
	teamGroupType = types.ObjectType{AttrTypes: map[string]attr.Type{
		"name":           types.StringType,
		"role":           types.StringType,
		"existing_role":  types.StringType,
		"restrictions":   textMapType,
		"existing_group": types.StringType,
		"exclusive":      types.BoolType,
	}}
	teamAttributes = map[string]attr.Type{
		"fallback_group":     types.StringType,
		"skip_missing_users": types.BoolType,
		"roles":              types.MapType{ElemType: teamRoleType},
		"groups":             types.MapType{ElemType: teamGroupType},
		"people":             textMapType,
	}
)

func (decodeTeam) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Reads and checks a team file",
		MarkdownDescription: "Reads the YAML of a [team file](../guides/team.md#the-team-file), and fails with the line of each mistake. " +
			"It refuses a line with `until`, for which you need [`decode_team_files`](decode_team_files.md). " +
			"The result is an object with these attributes. A field that an entry leaves out is null.\n\n" +
			"- `fallback_group` and `skip_missing_users`.\n" +
			"- `roles`: the `name`, `description` and `permissions` of each role, by key.\n" +
			"- `groups`: the `name`, `role`, `existing_role`, `restrictions`, `existing_group` and `exclusive` of each group, by key. " +
			"`restrictions` is always a map, and `exclusive` takes the file's own setting into account.\n" +
			"- `people`: the key of each person's group, by username.",
		Parameters: []function.Parameter{function.StringParameter{Name: "text", MarkdownDescription: "The content of the file."}},
		Return:     function.ObjectReturn{AttributeTypes: teamAttributes},
	}
}

func (decodeTeam) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var text string
	resp.Error = req.Arguments.Get(ctx, &text)
	if resp.Error != nil {
		return
	}
	decoded, err := team.Decode(text)
	if err != nil {
		resp.Error = teamError(err)
		return
	}

	// Result.Set would copy every person again by reflection.
	resp.Result = function.NewResultData(types.ObjectValueMust(teamAttributes, flattenTeam(decoded)))
}

// teamError leaves the full stop off, because Terraform adds one of its own.
func teamError(err error) *function.FuncError {
	return function.NewArgumentFuncError(0, strings.TrimSuffix(err.Error(), "."))
}

func flattenTeam(decoded team.Team) map[string]attr.Value {
	return map[string]attr.Value{
		"fallback_group":     types.StringValue(decoded.FallbackGroup),
		"skip_missing_users": types.BoolValue(decoded.SkipMissingUsers),
		"roles":              flattenMap(teamRoleType, decoded.Roles, flattenTeamRole),
		"groups":             flattenMap(teamGroupType, decoded.Groups, flattenTeamGroup),
		"people":             flattenMap(types.StringType, decoded.People, types.StringValue),
	}
}

func flattenTeamRole(role team.Role) types.Object {
	return types.ObjectValueMust(teamRoleType.AttrTypes, map[string]attr.Value{
		"name":        types.StringValue(role.Name),
		"description": nullIfEmpty(role.Description),
		"permissions": trueFlagsOf(role.Permissions),
	})
}

func flattenTeamGroup(group team.Group) types.Object {
	return types.ObjectValueMust(teamGroupType.AttrTypes, map[string]attr.Value{
		"name":           nullIfEmpty(group.Name),
		"role":           nullIfEmpty(group.Role),
		"existing_role":  nullIfEmpty(group.ExistingRole),
		"restrictions":   flattenMap(types.StringType, group.Restrictions, types.StringValue),
		"existing_group": nullIfEmpty(group.ExistingGroup),
		"exclusive":      types.BoolValue(group.IsExclusive),
	})
}

func flattenMap[T any, V attr.Value](elementType attr.Type, entries map[string]T, flatten func(T) V) types.Map {
	elements := make(map[string]attr.Value, len(entries))
	for key, entry := range entries {
		elements[key] = flatten(entry)
	}
	return types.MapValueMust(elementType, elements)
}

func nullIfEmpty(text string) types.String {
	if text == "" {
		return types.StringNull()
	}
	return types.StringValue(text)
}
