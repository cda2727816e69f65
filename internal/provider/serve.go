package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-unifiedassurance/internal/release"
)

// frameworkServer has every interface of the framework's server, since a wrapper hides those that it does not name.
type frameworkServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
	tfprotov6.ActionServer
	tfprotov6.StateStoreServer
}

// NewServer is the provider, as Terraform talks to it.
func NewServer() tfprotov6.ProviderServer {
	framework := providerserver.NewProtocol6(unifiedAssurance{})().(frameworkServer)
	return directStates{nullArguments{framework}}
}

// Serve runs until Terraform is done. With debug it waits for a Terraform to attach.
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
