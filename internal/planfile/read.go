// Package planfile reads the JSON that terraform show -json prints for a plan, and converts it for
// package simulate. It also works out what an unknown ID can refer to, and which server the plan is for.
//
// It imports only access, prose, simulate and transport.
package planfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxBytes is the size of the largest input that Read accepts.
const MaxBytes = 256 << 20

const rightCommand = "run terraform plan -out=tfplan, and give review what terraform show -json tfplan prints"

// ErrTooLarge is the error for an input that is larger than MaxBytes.
var ErrTooLarge = fmt.Errorf("the input is larger than %d MiB, which no plan should be; %s", MaxBytes>>20, rightCommand)

// File is a decoded plan.
type File struct {
	doc document
}

// document is the part of a plan's JSON that a review needs. It is not a tfjson.Plan, because decoding
// the planned values and all of the prior state would take most of the time and memory.
type document struct {
	FormatVersion string                          `json:"format_version"`
	Changes       []*tfjson.ResourceChange        `json:"resource_changes"`
	Drift         []*tfjson.ResourceChange        `json:"resource_drift"`
	Deferred      []deferredChange                `json:"deferred_changes"`
	Config        tfjson.Config                   `json:"configuration"`
	Variables     map[string]*tfjson.PlanVariable `json:"variables"`
	PriorState    *priorState                     `json:"prior_state"`
	Complete      *bool                           `json:"complete"`
	Errored       bool                            `json:"errored"`

	// These tell a plan from the other JSON files that Terraform writes.
	PlannedValues *struct{} `json:"planned_values"`
	LogLevel      string    `json:"@level"`
	Lineage       string    `json:"lineage"`
}

// deferredChange is a change that Terraform could not plan yet, such as one whose for_each is unknown.
type deferredChange struct {
	Change struct {
		Address string `json:"address"`
	} `json:"resource_change"`
}

// Read decodes a plan. It accepts UTF-8, and UTF-16 with a byte-order mark, as PowerShell writes it.
func Read(input io.Reader) (*File, error) {
	raw, err := io.ReadAll(io.LimitReader(input, MaxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("could not read the plan: %w", err)
	}
	if len(raw) > MaxBytes {
		return nil, ErrTooLarge
	}

	doc, err := decode(raw)
	if err == nil {
		err = doc.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, rightCommand)
	}
	if doc.Config.RootModule == nil {
		doc.Config.RootModule = &tfjson.ConfigModule{}
	}
	return &File{doc: doc}, nil
}

func decode(raw []byte) (document, error) {
	var doc document
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), raw)
	text = bytes.TrimSpace(text)
	const zipSignature = "PK\x03\x04"
	switch {
	case bytes.HasPrefix(text, []byte(zipSignature)):
		return doc, errors.New("the input is a binary plan")
	case len(text) == 0:
		return doc, errors.New("the input is empty")
	case err != nil:
		return doc, errors.New("the input is not text")
	}

	// The decoder's own error is not shown, because it may quote the input, which can hold secrets.
	decoder := json.NewDecoder(bytes.NewReader(text))
	err = decoder.Decode(&doc)
	switch {
	case doc.LogLevel != "":
		return doc, errors.New("the input is the stream of messages that plan -json prints")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return doc, errors.New("the input ends in the middle of its JSON")
	case err != nil || decoder.InputOffset() < int64(len(text)):
		return doc, errors.New("the input is not a plan in JSON")
	}
	return doc, nil
}

func (doc document) validate() error {
	switch {
	case doc.Errored:
		return errors.New("the plan has failed, so it does not show all that would change. Fix its errors")
	case doc.Lineage != "" || doc.FormatVersion != "" && doc.PlannedValues == nil:
		return errors.New("the input is a state, not a plan")
	case doc.FormatVersion == "":
		return errors.New("the input is JSON, but not a plan")
	}

	versioned := tfjson.Plan{FormatVersion: doc.FormatVersion}
	if err := versioned.Validate(); err != nil {
		return fmt.Errorf("this version of review cannot read the plan's format (%w). Upgrade the provider, or with an older CLI", err)
	}
	lacksChange := func(c *tfjson.ResourceChange) bool { return c == nil || c.Change == nil }
	if slices.ContainsFunc(slices.Concat(doc.Changes, doc.Drift), lacksChange) {
		return errors.New("a resource in the input lacks its change")
	}
	return nil
}
