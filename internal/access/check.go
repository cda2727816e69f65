package access

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-unifiedassurance/internal/api"
)

// CheckGrants finds the keys that the server lacks, and the operations that
// want adds to prior although their permission does not offer them.
func (s *Server) CheckGrants(ctx context.Context, prior, want Grants) error {
	_, err := s.checkedRows(ctx, prior, want)
	return err
}

func (s *Server) checkedRows(ctx context.Context, prior, want Grants) (api.Rows, error) {
	rows, err := s.rowsFor(ctx, want)
	if _, isProblem := errors.AsType[*Problem](err); err != nil && !isProblem {
		return nil, err
	}
	added := Grants{}
	for key, grant := range want {
		if grant = grant.Without(prior[key]); !grant.IsBlank() {
			added[key] = grant
		}
	}
	// Every role is read only to spare a grant that the quick survey would refuse.
	if len(added) > 0 && checkOffered(ctx, &s.quickSurvey, added) != nil {
		err = errors.Join(err, checkOffered(ctx, &s.fullSurvey, added))
	}
	return rows, err
}

// checkOffered lets the server judge if the survey fails: the write is verified anyway.
func checkOffered(ctx context.Context, source *shared[survey], added Grants) error {
	offers, _ := source.get(ctx)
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
		faults = append(faults, grantProblem(key, unoffered, "Operation not available", "%q does not offer %s. %s", key, unoffered, instead))
	}
	return errors.Join(faults...)
}

// Lockout warns of a change that takes from a role what the provider itself needs. It is nil otherwise.
func Lockout(role string, prior, next Grants) *Problem {
	lost := prior[rolesKey].Without(next[rolesKey]).Without(Grant{Create: true, Delete: true, Execute: true})
	if lost.IsBlank() {
		return nil
	}
	return fieldProblem(api.FieldPermissions, "This may lock the provider out",
		"The plan takes %s on %q from role %s. If the provider's own account holds that role, it cannot manage roles afterwards, "+
			"not even to undo this. Make sure that it holds another role before you apply.", lost, rolesKey, role)
}

// HiddenPresence warns that the server cannot show whether a role holds a
// permission that has no operations. It is nil for any other permission or server.
func (s *Server) HiddenPresence(ctx context.Context, key Key) *Problem {
	offers, _ := s.quickSurvey.get(ctx) // a warning is not worth failing a plan for
	if available, revealed := offers.available[key]; !revealed || !available.IsBlank() {
		return nil
	}
	if padded, _ := s.padding.get(ctx); !padded {
		return nil
	}
	return keyProblem(key, "Change cannot be verified",
		"%q has no operations, and this server shows a row for it in every role, granted or not. "+
			"The change will be sent, but only the web interface can confirm it.", key)
}
