package catalogue

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// Check finds the mistakes in a change of grants: keys that the server does not have, and new
// operations that their permission does not offer.
func (c *Catalogue) Check(ctx context.Context, prior, planned access.Grants) error {
	var problems []error
	added := access.Grants{}
	for _, key := range planned.Keys() {
		newOperations := planned[key].Without(prior[key])
		_, hadKey := prior[key]
		if hadKey && newOperations.IsBlank() {
			// The server may have retired a permission that the role has. That must not block other changes.
			continue
		}

		err := c.Require(ctx, key)
		_, isProblem := errors.AsType[*access.Problem](err)
		if err != nil && !isProblem {
			return err
		}
		problems = append(problems, err)
		if !newOperations.IsBlank() {
			added[key] = newOperations
		}
	}

	// The full survey is expensive. It is read only if the quick one would refuse an operation,
	// because a role that the quick one missed may have that operation.
	if len(added) > 0 && checkOffered(ctx, c.quickSurvey, added) != nil {
		problems = append(problems, checkOffered(ctx, c.fullSurvey, added))
	}
	return errors.Join(problems...)
}

func checkOffered(ctx context.Context, source *concurrent.CachedRead[survey], added access.Grants) error {
	// If the survey fails, the server decides. The write is verified, so a dropped flag is still noticed.
	offers, _ := source.Get(ctx)

	var problems []error
	for _, key := range added.Keys() {
		unavailable := offers.unavailable(key, added[key])
		if unavailable.IsBlank() {
			continue
		}
		hint := fmt.Sprintf("It offers %s.", offers.available[key])
		if offers.available[key].IsBlank() {
			hint = "It offers no operations. To grant the permission itself, set no operation to true."
		}
		problems = append(problems,
			access.Problemf("Operation not available", "%q does not offer %s. %s", key, unavailable, hint).OnGrant(key, unavailable))
	}
	return errors.Join(problems...)
}

// UnverifiableWarning returns a warning if the permission has no operations and the server pads its
// roles, because no read can then show whether a role has the permission. Otherwise it returns nil.
func (c *Catalogue) UnverifiableWarning(ctx context.Context, key access.Key) *access.Problem {
	// A warning is not worth failing a plan for, so errors are ignored here.
	offers, _ := c.quickSurvey.Get(ctx)
	available, isShown := offers.available[key]
	if !isShown || !available.IsBlank() {
		return nil
	}
	padding, _ := c.Padding(ctx)
	if padding != Padded {
		return nil
	}
	return access.Problemf("Change cannot be verified",
		"%q has no operations, and this server lists it in every role, whether or not the role has it. "+
			"The provider will send the change, but only the web interface can confirm it.", key).OnKey(key)
}
