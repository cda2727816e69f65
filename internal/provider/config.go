package provider

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-unifiedassurance/internal/settings"
)

type configModel struct {
	Endpoint              types.String `tfsdk:"endpoint"`
	Username              types.String `tfsdk:"username"`
	Password              types.String `tfsdk:"password"`
	ClientCertificate     types.String `tfsdk:"client_certificate"`
	ClientCertificateFile types.String `tfsdk:"client_certificate_file"`
	ClientKey             types.String `tfsdk:"client_key"`
	ClientKeyFile         types.String `tfsdk:"client_key_file"`
	CACertificate         types.String `tfsdk:"ca_certificate"`
	CACertificateFile     types.String `tfsdk:"ca_certificate_file"`
	TLSServerName         types.String `tfsdk:"tls_server_name"`
	Headers               types.Map    `tfsdk:"headers"`
	InsecureSkipVerify    types.Bool   `tfsdk:"insecure_skip_verify"`
	RequestTimeout        types.String `tfsdk:"request_timeout"`
	MaxRetries            types.Int64  `tfsdk:"max_retries"`
	MaxConcurrentRequests types.Int64  `tfsdk:"max_concurrent_requests"`
}

func (m configModel) values() settings.Values {
	return settings.Values{
		settings.Endpoint:              m.Endpoint.ValueString(),
		settings.Username:              m.Username.ValueString(),
		settings.Password:              m.Password.ValueString(),
		settings.ClientCertificate:     m.ClientCertificate.ValueString(),
		settings.ClientCertificateFile: m.ClientCertificateFile.ValueString(),
		settings.ClientKey:             m.ClientKey.ValueString(),
		settings.ClientKeyFile:         m.ClientKeyFile.ValueString(),
		settings.CACertificate:         m.CACertificate.ValueString(),
		settings.CACertificateFile:     m.CACertificateFile.ValueString(),
		settings.TLSServerName:         m.TLSServerName.ValueString(),
		settings.Headers:               asJSON(m.Headers),
		settings.InsecureSkipVerify:    asText(m.InsecureSkipVerify),
		settings.RequestTimeout:        m.RequestTimeout.ValueString(),
		settings.MaxRetries:            asText(m.MaxRetries),
		settings.MaxConcurrentRequests: asText(m.MaxConcurrentRequests),
	}
}

func asText(value attr.Value) string {
	if value.IsNull() {
		return ""
	}
	return value.String()
}

// asJSON leaves out a header whose value is null.
func asJSON(headers types.Map) string {
	if headers.IsNull() {
		return ""
	}
	values := map[string]string{}
	for name, element := range headers.Elements() {
		value, _ := element.(types.String)
		if !value.IsNull() {
			values[name] = value.ValueString()
		}
	}
	text, _ := json.Marshal(values) // Marshalling strings cannot fail.
	return string(text)
}

func (unifiedAssurance) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	attributes := map[string]schema.Attribute{}
	describe := func(name settings.Name, text string) string {
		return fmt.Sprintf("%s You can also set `%s`.", text, name.Variable())
	}
	for name, text := range map[settings.Name]string{
		settings.Endpoint: "The address of the server, such as `https://assurance.example.com`. If you give only a host name, the provider uses HTTPS. " +
			"The address can have a port, a path prefix, and a trailing `/` or `/api`. The provider accepts `http://` only for loopback addresses.",
		settings.Username:              "The name of the provider's account, for authentication with a password.",
		settings.Password:              "The password of the provider's account.",
		settings.ClientCertificate:     "The client certificate that the provider authenticates with, as PEM text.",
		settings.ClientCertificateFile: "The path of the client certificate, such as `User-api.crt`.",
		settings.ClientKey:             "The client certificate's unencrypted private key, as PEM text.",
		settings.ClientKeyFile:         "The path of the client certificate's key, such as `User-api.key`.",
		settings.CACertificate:         "The CA certificates to trust in addition to the system's, as PEM text.",
		settings.CACertificateFile:     "The path of the CA bundle, such as `BundleCA.crt`.",
		settings.TLSServerName:         "The server's own host name. Set it if `endpoint` is an IP address or a tunnel. The provider checks the server's certificate against this name, and sends it as SNI and as the `Host` header.",
		settings.RequestTimeout:        "How long one attempt at a request may take, such as `\"30s\"` or `\"2m\"`. Defaults to `\"60s\"`.",
	} {
		attributes[string(name)] = schema.StringAttribute{
			Optional:            true,
			Sensitive:           name == settings.Password || name == settings.ClientKey,
			MarkdownDescription: describe(name, text),
		}
	}
	for name, text := range map[settings.Name]string{
		settings.MaxRetries:            "How many times the provider repeats a request after a broken connection, a timeout or a busy server. Defaults to `5`.",
		settings.MaxConcurrentRequests: "The largest number of requests that the provider has under way at once, across all resources. Defaults to `10`.",
	} {
		attributes[string(name)] = schema.Int64Attribute{Optional: true, MarkdownDescription: describe(name, text)}
	}
	attributes[string(settings.InsecureSkipVerify)] = schema.BoolAttribute{
		Optional: true,
		MarkdownDescription: describe(settings.InsecureSkipVerify,
			"Whether to accept any server certificate. This exposes your credentials to anyone who can intercept the connection, so prefer `ca_certificate`. Defaults to `false`."),
	}
	attributes[string(settings.Headers)] = schema.MapAttribute{
		Optional: true, Sensitive: true, ElementType: types.StringType,
		MarkdownDescription: describe(settings.Headers, "Extra headers to send with every request, such as a token for a gateway. The provider keeps their values out of logs and errors.") +
			" That variable takes a JSON object.",
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages roles, user groups and group membership in Oracle Communications Unified Assurance.",
		Attributes:          attributes,
	}
}
