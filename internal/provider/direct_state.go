package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-unifiedassurance/internal/provider/base"
)

// directStates wraps the framework's server. If a data source has called base.SetDirectState,
// it sends Terraform that result instead of the framework's.
type directStates struct{ frameworkServer }

func (s directStates) ReadDataSource(ctx context.Context, req *tfprotov6.ReadDataSourceRequest) (*tfprotov6.ReadDataSourceResponse, error) {
	ctx, state := base.WithDirectState(ctx)
	resp, err := s.frameworkServer.ReadDataSource(ctx, req)
	if err == nil && *state != nil {
		resp.State = &tfprotov6.DynamicValue{MsgPack: *state}
	}
	return resp, err
}
