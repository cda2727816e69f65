package functions

import (
	"context"
	"fmt"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/team"
)

type decodeTeamFiles struct{}

// NewDecodeTeamFiles returns the function decode_team_files.
func NewDecodeTeamFiles() function.Function { return decodeTeamFiles{} }

func (decodeTeamFiles) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_team_files"
}

var temporaryLineType = types.ObjectType{AttrTypes: map[string]attr.Type{"group": types.StringType, "until": types.StringType}}

func teamFilesAttributes() map[string]attr.Type {
	attributes := maps.Clone(teamAttributes)
	attributes["temporary_people"] = types.MapType{ElemType: temporaryLineType}
	return attributes
}

func (decodeTeamFiles) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Reads and checks several team files as one",
		MarkdownDescription: "Reads the YAML of [team files](../guides/team.md#the-team-file), and fails with the file and the line of each mistake. " +
			"The result has the attributes of [`decode_team`](decode_team.md), and one more:\n\n" +
			"- `temporary_people`: the `group` and the `until` of each line that has a last day, by username. `people` has the other lines.\n\n" +
			"The function does not know the date. Compare `until` with `plantimestamp()`. The access then ends at the first apply after that day, not by itself.",
		Parameters: []function.Parameter{
			function.MapParameter{Name: "files", ElementType: types.StringType, MarkdownDescription: "The content of each file, by its path."},
		},
		Return: function.ObjectReturn{AttributeTypes: teamFilesAttributes()},
	}
}

func (decodeTeamFiles) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var contents map[string]types.String
	resp.Error = req.Arguments.Get(ctx, &contents)
	if resp.Error != nil {
		return
	}
	texts := make(map[string]string, len(contents))
	for path, content := range contents {
		if content.IsNull() {
			// Taking it for an empty file would offboard its people.
			resp.Error = teamError(fmt.Errorf("the content of %q is null. Give its text, or leave the file out", path))
			return
		}
		texts[path] = content.ValueString()
	}
	files, err := team.DecodeFiles(texts)
	if err != nil {
		resp.Error = teamError(err)
		return
	}

	values := flattenTeam(files.Team)
	values["temporary_people"] = flattenMap(temporaryLineType, files.TemporaryPeople, flattenTemporaryLine)
	resp.Result = function.NewResultData(types.ObjectValueMust(teamFilesAttributes(), values))
}

func flattenTemporaryLine(line team.TemporaryLine) types.Object {
	return types.ObjectValueMust(temporaryLineType.AttrTypes, map[string]attr.Value{
		"group": types.StringValue(line.Group),
		"until": types.StringValue(line.Until.String()),
	})
}
