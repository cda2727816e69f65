// Package planfile reads what terraform show -json prints of a plan, and gives the steps that review needs.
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

	"terraform-provider-unifiedassurance/internal/review"
)

// MaxBytes is the largest input.
const MaxBytes = 256 << 20

const rightCommand = "run terraform plan -out=tfplan, and give review what terraform show -json tfplan prints"

// ErrTooLarge is for an input past MaxBytes.
var ErrTooLarge = fmt.Errorf("the input is larger than %d MiB, which no plan should be; %s", MaxBytes>>20, rightCommand)

// document leaves out the planned values and those of the prior state, which repeat the changes and are most of a file.
type document struct {
	FormatVersion string                   `json:"format_version"`
	Changes       []*tfjson.ResourceChange `json:"resource_changes"`
	Drift         []*tfjson.ResourceChange `json:"resource_drift"`
	Config        *tfjson.Config           `json:"configuration"`
	PriorState    struct {
		Values struct {
			Root stateModule `json:"root_module"`
		}
	} `json:"prior_state"`
	PlannedValues *struct{} `json:"planned_values"`
	Errored       bool

	// These are signs of other files.
	Level   string `json:"@level"`
	Lineage string
}

type stateModule struct {
	Resources []struct {
		Address   string
		DependsOn []string `json:"depends_on"`
	}
	Children []stateModule `json:"child_modules"`
}

// Read takes UTF-8, and UTF-16 that has a byte-order mark.
func Read(input io.Reader) (review.Plan, error) {
	raw, err := io.ReadAll(io.LimitReader(input, MaxBytes+1))
	switch {
	case err != nil:
		return review.Plan{}, fmt.Errorf("could not read the plan: %w", err)
	case len(raw) > MaxBytes:
		return review.Plan{}, ErrTooLarge
	}
	doc, err := decode(raw)
	if err != nil {
		return review.Plan{}, fmt.Errorf("%w; %s", err, rightCommand)
	}
	return convert(doc)
}

func decode(raw []byte) (doc document, err error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), raw)
	switch text = bytes.TrimSpace(text); {
	case bytes.HasPrefix(text, []byte("PK\x03\x04")):
		return doc, errors.New("the input is a binary plan")
	case len(text) == 0:
		return doc, errors.New("the input is empty")
	case err != nil:
		return doc, errors.New("the input is not text")
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	// The decoder's own message may quote the input, which can hold secrets.
	switch err := decoder.Decode(&doc); {
	case doc.Level != "":
		return doc, errors.New("the input is the stream of messages that plan -json prints")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return doc, errors.New("the input ends in the middle of its JSON")
	case err != nil || decoder.InputOffset() < int64(len(text)):
		return doc, errors.New("the input is not a plan in JSON")
	case doc.Errored:
		return doc, errors.New("the plan has failed, so it does not show all that would change. Mend its errors")
	case doc.Lineage != "" || doc.FormatVersion != "" && doc.PlannedValues == nil:
		return doc, errors.New("the input is a state, not a plan")
	case doc.FormatVersion == "":
		return doc, errors.New("the input is JSON, but not a plan")
	}
	if err := (&tfjson.Plan{FormatVersion: doc.FormatVersion}).Validate(); err != nil {
		return doc, fmt.Errorf("this version of review cannot read the plan's format (%w). Upgrade the provider, or with an older CLI", err)
	}
	isBroken := func(c *tfjson.ResourceChange) bool { return c == nil || c.Change == nil }
	if slices.ContainsFunc(doc.Changes, isBroken) || slices.ContainsFunc(doc.Drift, isBroken) {
		return doc, errors.New("a resource in the input lacks its change")
	}
	return doc, nil
}
