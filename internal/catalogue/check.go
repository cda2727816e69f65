package catalogue

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/once"
)

// Check finds the keys that the server lacks, and the operations that
// want adds to prior although their permission does not offer them.
func (c *Catalogue) Check(ctx context.Context, prior, want access.Grants) error {
	var faults []error
	added := access.Grants{}
	for _, key := range want.Keys() {
		// What a role holds already may have been retired, and must not block other changes.
		if had, isHeld := prior[key]; isHeld && want[key].Without(had).IsBlank() {
			continue
		}
		err := c.Require(ctx, key)
		if _, isProblem := errors.AsType[*access.Problem](err); err != nil && !isProblem {
			return err
		}
		faults = append(faults, err)
		if grant := want[key].Without(prior[key]); !grant.IsBlank() {
			added[key] = grant
		}
	}
	// Every role is read only to spare a grant that the quick survey would refuse.
	if len(added) > 0 && checkOffered(ctx, c.quickSurvey, added) != nil {
		faults = append(faults, checkOffered(ctx, c.fullSurvey, added))
	}
	return errors.Join(faults...)
}

// checkOffered lets the server judge if the survey fails: the write is verified anyway.
func checkOffered(ctx context.Context, source *once.Read[survey], added access.Grants) error {
	offers, _ := source.Get(ctx)
	var faults []error
	for _, key := range added.Keys() {
		unoffered := offers.unoffered(key, added[key])
		if unoffered.IsBlank() {
			continue
		}
		instead := fmt.Sprintf("It offers %s.", offers.available[key])
		if offers.available[key].IsBlank() {
			instead = "It offers no operations: to grant it, name it with no flag set."
		}
		faults = append(faults, access.Problemf("Operation not available", "%q does not offer %s. %s", key, unoffered, instead).OnGrant(key, unoffered))
	}
	return errors.Join(faults...)
}

// OffersOperations reports whether the permission is known to have any, so that a blank row of it grants nothing.
func (c *Catalogue) OffersOperations(ctx context.Context, key access.Key) (bool, error) {
	offers, err := c.quickSurvey.Get(ctx)
	return !offers.available[key].IsBlank(), err
}

// HiddenPresence warns that the server cannot show whether a role holds a
// permission that has no operations. It is nil for any other permission or server.
func (c *Catalogue) HiddenPresence(ctx context.Context, key access.Key) *access.Problem {
	offers, _ := c.quickSurvey.Get(ctx) // a warning is not worth failing a plan for
	if available, revealed := offers.available[key]; !revealed || !available.IsBlank() {
		return nil
	}
	if padding, _ := c.Padding(ctx); padding != Padded {
		return nil
	}
	return access.Problemf("Change cannot be verified",
		"%q has no operations, and this server shows a row for it in every role, granted or not. "+
			"The change will be sent, but only the web interface can confirm it.", key).OnKey(key)
}

// Offers has every key of the catalogue, with the operations that it is known to have.
func (c *Catalogue) Offers(ctx context.Context) (access.Grants, error) {
	known, err := c.permissions.Get(ctx)
	if err != nil {
		return nil, err
	}
	survey, err := c.quickSurvey.Get(ctx)
	offers := make(access.Grants, len(known))
	for key := range known {
		offers[key] = survey.available[key].Union(survey.held[key])
	}
	return offers, err
}
