package planfile

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/prose"
	"terraform-provider-unifiedassurance/internal/review/simulate"
	"terraform-provider-unifiedassurance/internal/transport"
)

const endpointVariable = "UNIFIEDASSURANCE_ENDPOINT"

// checkServer returns an error unless the plan is for the server at the given endpoint.
//
// If the plan has one provider configuration and does not show its endpoint, the review goes ahead with
// a warning. It then relies on the comparison of the prior state with the server.
func (f *File) checkServer(reviewed *url.URL) ([]simulate.Note, error) {
	keys := f.providerKeys()
	var warnings []simulate.Note
	for _, key := range keys {
		config := f.doc.Config.ProviderConfigs[key]
		if config == nil {
			// Without a provider block, the provider takes its endpoint from the environment, as the review does.
			continue
		}
		expression := config.Expressions["endpoint"]
		endpoint := f.endpointOf(config.ModuleAddress, expression, reviewed)

		hasInstances := slices.ContainsFunc(referencesIn(expression), func(reference string) bool { return strings.HasPrefix(reference, "each.") })
		switch {
		case endpoint.isKnown && transport.SameServer(endpoint.url, reviewed):
			// This is the right server.
		case len(keys) > 1 || hasInstances:
			return nil, fmt.Errorf("the plan's resources use several configurations of this provider (%s), and the endpoint of %q is %s, "+
				"but %s names %s. One run reviews one server, so give each server a configuration and a plan of its own",
				access.JoinQuoted(keys), key, endpoint, endpointVariable, reviewed)
		case endpoint.isKnown:
			return nil, fmt.Errorf("the plan's provider block has the endpoint %s, but %s names %s. Set that variable to the plan's server",
				endpoint, endpointVariable, reviewed)
		default:
			warnings = append(warnings, simulate.Note{Address: "provider." + key,
				Text: prose.Words("The plan does not show the value of this provider block's endpoint. Make sure that " + endpointVariable + " names the same server.")})
		}
	}
	return warnings, nil
}

// Account returns the username that the plan's provider block sets. isSet is false if the block leaves it
// to the environment. The username is empty if the block sets one, and the plan does not show its value.
func (f *File) Account() (username string, isSet bool) {
	for _, key := range f.providerKeys() {
		config := f.doc.Config.ProviderConfigs[key]
		if config == nil || config.Expressions["username"] == nil {
			continue
		}
		expression := config.Expressions["username"]
		references := referencesIn(expression)
		if len(references) == 0 {
			username, _ = constantOf(expression).(string)
			return username, username != ""
		}
		if config.ModuleAddress == "" && len(references) == 1 && strings.HasPrefix(references[0], "var.") {
			username, _ = f.variableValue(references[0]).(string)
		}
		return username, true
	}
	return "", false
}

// providerKeys returns the provider configurations that this provider's resources may use.
func (f *File) providerKeys() []string {
	keys := map[string]bool{}
	configured := map[string]bool{}
	var walk func(address string, module *tfjson.ConfigModule)
	walk = func(address string, module *tfjson.ConfigModule) {
		for _, block := range module.Resources {
			if block != nil && isOurs(block.Mode, block.Type) {
				keys[block.ProviderConfigKey] = true
				configured[inModule(address, block.Address)] = true
			}
		}
		for name, call := range module.ModuleCalls {
			if call != nil && call.Module != nil {
				walk(inModule(address, "module."+name), call.Module)
			}
		}
	}
	walk("", f.doc.Config.RootModule)

	// The plan does not say which configuration destroys a resource whose block is gone, so it may be any.
	hasRemovedBlock := slices.ContainsFunc(f.doc.Changes, func(change *tfjson.ResourceChange) bool {
		return isOurs(change.Mode, change.Type) && change.Change.Actions.Delete() && !configured[withoutIndexes(change.Address)]
	})
	for key, config := range f.doc.Config.ProviderConfigs {
		if hasRemovedBlock && config != nil && path.Base(cmp.Or(config.FullName, config.Name)) == "unifiedassurance" {
			keys[key] = true
		}
	}
	return slices.Sorted(maps.Keys(keys))
}

// endpoint is the server that a provider block names.
type endpoint struct {
	url                  *url.URL
	isKnown, isSensitive bool
}

func (e endpoint) String() string {
	switch {
	case !e.isKnown:
		return "not shown in the plan"
	case e.isSensitive:
		return "(sensitive)"
	default:
		return e.url.String()
	}
}

// endpointOf evaluates an endpoint expression, if it is a constant or a variable of the root module.
func (f *File) endpointOf(module string, expression *tfjson.Expression, environment *url.URL) endpoint {
	constant := constantOf(expression)
	if expression == nil || constant == "" {
		return endpoint{url: environment, isKnown: true}
	}
	if text, isText := constant.(string); isText {
		parsed, err := transport.ParseEndpoint(text)
		return endpoint{url: parsed, isKnown: err == nil}
	}

	references := referencesIn(expression)
	isVariable := module == "" && len(references) == 1 && strings.HasPrefix(references[0], "var.")
	if !isVariable {
		return endpoint{}
	}
	// A variable that the plan shows as null may be ephemeral, and have any value.
	text, _ := f.variableValue(references[0]).(string)
	parsed, err := transport.ParseEndpoint(text)
	if err != nil || !transport.SameServer(parsed, environment) && !isAddress(text, environment) {
		return endpoint{}
	}
	declaration := f.doc.Config.RootModule.Variables[parseSteps(references[0]).at(1).name]
	return endpoint{url: parsed, isKnown: true, isSensitive: declaration != nil && declaration.Sensitive}
}

// hostPattern matches a domain name or an IPv4 address, or any name with a port.
var hostPattern = regexp.MustCompile(`^[^/\s]+(\.[A-Za-z]{2,}|(\.[0-9]+){3}|:[0-9]+)(/|$)`)

// isAddress reports whether a variable's value is a server's address by itself.
//
// A plan shows only that an expression refers to a variable. It cannot tell var.site from
// "https://${var.site}.example.com", or from a condition on var.site. A word such as "staging",
// or a part of the environment's endpoint, therefore proves nothing.
func isAddress(value string, environment *url.URL) bool {
	value = strings.TrimSpace(value)
	return strings.Contains(value, "://") || hostPattern.MatchString(value) && !strings.Contains(environment.String(), value)
}

// variableValue evaluates a reference such as var.server or var.servers["prod"].endpoint. It returns nil if the plan lacks the value.
func (f *File) variableValue(reference string) any {
	variables := map[string]any{}
	for name, variable := range f.doc.Variables {
		if variable != nil {
			variables[name] = variable.Value
		}
	}

	var value any = variables
	for _, s := range parseSteps(reference)[1:] {
		keys := []string{s.name}
		if s.index != "" {
			keys = append(keys, instanceKey(s.index))
		}
		for _, key := range keys {
			value = asObject(value)[key]
		}
	}
	return value
}
