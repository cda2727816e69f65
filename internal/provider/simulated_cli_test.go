package provider_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

// This file does to one resource what Terraform's plan and apply would. The fault sweep needs
// thousands of applies, which would take a real CLI too long.

// instance is one resource in Terraform's state. Copying it takes a snapshot.
type instance struct {
	t        *testing.T
	bed      *testbed.Bed
	typeName string

	state     tftypes.Value
	private   []byte
	isTainted bool
}

// noConfig stands for a resource that is not in the configuration.
const noConfig = "null"

func newInstance(t *testing.T, bed *testbed.Bed, typeName string) instance {
	i := instance{t: t, bed: bed, typeName: typeName}
	i.state = i.decode(value(noConfig))
	return i
}

func (i *instance) schema() *tfprotov6.Schema {
	return providerSchemas().ResourceSchemas[i.typeName]
}

func (i *instance) decode(encoded *tfprotov6.DynamicValue) tftypes.Value {
	decoded, err := encoded.Unmarshal(i.schema().ValueType())
	testbed.Must(i.t, err)
	return decoded
}

func (i *instance) encode(decoded tftypes.Value) *tfprotov6.DynamicValue {
	encoded, err := tfprotov6.NewDynamicValue(i.schema().ValueType(), decoded)
	testbed.Must(i.t, err)
	return &encoded
}

// errorsIn returns the text of the errors, or "" if there are none.
func errorsIn(diagnostics []*tfprotov6.Diagnostic) string {
	var text strings.Builder
	for _, d := range diagnostics {
		if d.Severity == tfprotov6.DiagnosticSeverityError {
			text.WriteString(d.Summary + ": " + d.Detail + "\n")
		}
	}
	return text.String()
}

func (i *instance) refresh(s session) {
	if i.state.IsNull() {
		return
	}
	resp, err := s.ReadResource(i.t.Context(), &tfprotov6.ReadResourceRequest{TypeName: i.typeName, CurrentState: i.encode(i.state), Private: i.private})
	testbed.Must(i.t, err)
	testbed.Equal(i.t, "errors of the refresh", errorsIn(resp.Diagnostics), "")
	i.state = i.decode(resp.NewState)
	i.private = resp.Private
}

func (i *instance) importByName(name string) {
	resp, err := newSession(i.t, i.bed).ImportResourceState(i.t.Context(), &tfprotov6.ImportResourceStateRequest{TypeName: i.typeName, ID: name})
	testbed.Must(i.t, err)
	testbed.Equal(i.t, "errors of the import", errorsIn(resp.Diagnostics), "")
	i.state = i.decode(resp.ImportedResources[0].State)
	i.refresh(newSession(i.t, i.bed))
}

// proposed returns the configuration, with the prior value of each computed attribute that it leaves out.
func (i *instance) proposed(config tftypes.Value) tftypes.Value {
	if config.IsNull() || i.state.IsNull() {
		return config
	}
	var configured, prior map[string]tftypes.Value
	testbed.Must(i.t, config.As(&configured))
	testbed.Must(i.t, i.state.As(&prior))
	merged := map[string]tftypes.Value{}
	for _, attribute := range i.schema().Block.Attributes {
		merged[attribute.Name] = configured[attribute.Name]
		if attribute.Computed && configured[attribute.Name].IsNull() {
			merged[attribute.Name] = prior[attribute.Name]
		}
	}
	return tftypes.NewValue(config.Type(), merged)
}

func (i *instance) plan(s session, config string) *tfprotov6.PlanResourceChangeResponse {
	resp, err := s.PlanResourceChange(i.t.Context(), &tfprotov6.PlanResourceChangeRequest{
		TypeName:         i.typeName,
		PriorState:       i.encode(i.state),
		PriorPrivate:     i.private,
		Config:           value(config),
		ProposedNewState: i.encode(i.proposed(i.decode(value(config)))),
	})
	testbed.Must(i.t, err)
	return resp
}

// change plans and applies one create, update or destroy with the provider of an apply. It returns the errors.
func (i *instance) change(s session, config string) string {
	if i.state.IsNull() && config == noConfig {
		return ""
	}
	planned := i.plan(s, config)
	if failure := errorsIn(planned.Diagnostics); failure != "" || i.decode(planned.PlannedState).Equal(i.state) {
		return failure
	}

	resp, err := s.ApplyResourceChange(i.t.Context(), &tfprotov6.ApplyResourceChangeRequest{
		TypeName:       i.typeName,
		PriorState:     i.encode(i.state),
		Config:         value(config),
		PlannedState:   planned.PlannedState,
		PlannedPrivate: planned.PlannedPrivate,
	})
	testbed.Must(i.t, err)
	failure := errorsIn(resp.Diagnostics)
	newState := i.decode(resp.NewState)

	switch {
	case newState.IsNull() && failure != "":
		// Terraform keeps the prior state.
	case newState.IsNull():
		*i = newInstance(i.t, i.bed, i.typeName)
	default:
		i.isTainted = i.isTainted || i.state.IsNull() && failure != ""
		i.state = newState
		i.private = resp.Private
	}
	return failure
}

// apply is terraform apply on a healthy server. It must succeed, and leave nothing for the next plan.
func (i *instance) apply(config string) {
	i.refresh(newSession(i.t, i.bed))
	i.applyWithoutRefresh(config)

	s := newSession(i.t, i.bed)
	i.refresh(s)
	if config != noConfig {
		next := i.plan(s, config)
		testbed.Equal(i.t, "the next plan", i.decode(next.PlannedState).String(), i.state.String())
	}
}

func (i *instance) applyWithoutRefresh(config string) {
	s := newSession(i.t, i.bed)
	if i.isTainted {
		testbed.Equal(i.t, "errors of destroying the tainted resource", i.change(s, noConfig), "")
		*i = newInstance(i.t, i.bed, i.typeName)
	}
	testbed.Equal(i.t, "errors of the apply", i.change(s, config), "")
}

// attributes has the attributes of all the resources. Those that are null stay nil.
type attributes struct {
	Name, Permission, Username   *string
	RoleID                       *string `json:"role_id"`
	GroupID                      *string `json:"user_group_id"`
	Create, Read, Update, Delete *bool
	Permissions                  map[string]map[string]bool
	Members                      map[string]*string
	Properties                   map[string]string
}

func (i *instance) attributes() attributes {
	text, err := json.Marshal(i.plain(i.state))
	testbed.Must(i.t, err)
	var decoded attributes
	testbed.Must(i.t, json.Unmarshal(text, &decoded))
	return decoded
}

// plain converts strings, booleans, maps and objects to what encoding/json takes. Anything else is nil.
func (i *instance) plain(v tftypes.Value) any {
	var text string
	var flag bool
	var entries map[string]tftypes.Value
	switch {
	case v.IsNull():
		return nil
	case v.As(&text) == nil:
		return text
	case v.As(&flag) == nil:
		return flag
	case v.As(&entries) == nil:
		converted := map[string]any{}
		for key, entry := range entries {
			converted[key] = i.plain(entry)
		}
		return converted
	}
	return nil
}
