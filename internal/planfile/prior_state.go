package planfile

import (
	"encoding/json"

	tfjson "github.com/hashicorp/terraform-json"
)

// priorState is the state after the plan's refresh.
type priorState struct {
	Values struct {
		Root stateModule `json:"root_module"`
	} `json:"values"`
}

type stateModule struct {
	Address   string          `json:"address"`
	Resources []stateResource `json:"resources"`
	Children  []stateModule   `json:"child_modules"`
}

type stateResource struct {
	Address    string              `json:"address"`
	Mode       tfjson.ResourceMode `json:"mode"`
	Type       string              `json:"type"`
	Name       string              `json:"name"`
	DeposedKey string              `json:"deposed_key"`
	// Values has only the attributes that a review needs.
	Values struct {
		ID            text `json:"id"`
		Name          text `json:"name"`
		Username      text `json:"username"`
		RoleID        text `json:"role_id"`
		AssignedGroup text `json:"assigned_user_group_id"`
	} `json:"values"`

	// module is the address of the resource's module instance.
	module string
}

// text is a string attribute. Other providers may give an attribute of the same name another type,
// so any other value is ignored.
type text string

func (t *text) UnmarshalJSON(raw []byte) error {
	_ = json.Unmarshal(raw, (*string)(t))
	return nil
}

// resources returns every resource instance in the state. The receiver may be nil.
func (s *priorState) resources() []stateResource {
	if s == nil {
		return nil
	}
	return s.Values.Root.allResources()
}

func (m stateModule) allResources() []stateResource {
	var all []stateResource
	for _, resource := range m.Resources {
		resource.module = m.Address
		all = append(all, resource)
	}
	for _, child := range m.Children {
		all = append(all, child.allResources()...)
	}
	return all
}
