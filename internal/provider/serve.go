package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-unifiedassurance/internal/release"
)

// frameworkServer lists every interface of the framework's server. A wrapper that embedded only
// ProviderServer would hide the others from Terraform.
type frameworkServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
	tfprotov6.StateStoreServer
}

// NewServer returns the provider as a server for Terraform's plugin protocol.
func NewServer() tfprotov6.ProviderServer {
	framework := providerserver.NewProtocol6(unifiedAssurance{})().(frameworkServer)
	return directStates{nullArguments{framework}}
}

// Serve runs the provider until Terraform is done with it. With debug, it prints how to attach a Terraform to it.
func Serve(debug bool) error {
	collectLessOften()
	var options []tf6server.ServeOpt
	if debug {
		options = append(options, tf6server.WithManagedDebug())
	} else {
		silenceUnreadLogs()
	}
	return tf6server.Serve(release.Address, NewServer, options...)
}
