package base

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/access"
)

// This file has the parts that the role resource and the group resource have in common.

// IDDescription returns the description of a kind's id attribute.
func IDDescription(kind access.Kind) string {
	return "The ID that the server gave the " + kind.Noun + "."
}

// IDAttribute returns the schema of a resource's id.
func IDAttribute(kind access.Kind) schema.StringAttribute {
	return schema.StringAttribute{
		Computed:            true,
		MarkdownDescription: IDDescription(kind),
		PlanModifiers:       []planmodifier.String{stringplanmodifier.UseStateForUnknown()},
	}
}

// NameAttribute returns the schema of a resource's name.
func NameAttribute(kind access.Kind) schema.StringAttribute {
	return schema.StringAttribute{
		Required: true,
		MarkdownDescription: "The name of the " + kind.Noun + ". It must be unique, ignoring letter case. " +
			"It cannot be blank, begin or end with whitespace, or be an integer such as `1234` or `+1234`. " +
			"Changing it renames the " + kind.Noun + " and keeps its ID.",
		Validators: []validator.String{StringValidator{Requirement: "be a valid " + kind.Noun + " name", Check: kind.ValidateName}},
	}
}

// RecordUnchanged notes for the run's other resources that the plan keeps a record as it is.
// It reads only the two attributes that it needs, because a role can have thousands of flags.
func (c *Client) RecordUnchanged(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse, kind access.Kind) {
	var id, name types.String
	resp.Diagnostics.Append(req.State.GetAttribute(ctx, path.Root("id"), &id)...)
	resp.Diagnostics.Append(req.State.GetAttribute(ctx, path.Root("name"), &name)...)
	record := access.Ref{ID: IDOrZero(id), Name: name.ValueString()}
	c.KeepRecord(&resp.Diagnostics, kind, record)
	c.Shared.RecordPlanned(kind, PlannedRecord{ID: record.ID, Name: record.Name})
}

// FindImported returns the ID of the record that an import names: by identity, by ID or by exact name.
func (c *Client) FindImported(ctx context.Context, kind access.Kind, imported ImportID) (access.ID, error) {
	if imported.IsIdentity || access.IsID(imported.Text) {
		return kind.ParseID(imported.Text)
	}
	return c.Names(kind).Find(ctx, imported.Text)
}
