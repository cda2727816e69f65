package access

import (
	"errors"

	"terraform-provider-unifiedassurance/internal/api"
)

const (
	notGranted  = "Permission not granted"
	notRevoked  = "Permission not revoked"
	stateIsTrue = " State records what the server really holds."
)

// differences has a *Problem for each way in which the server departs from what it was sent.
func differences(want, held Role) error {
	faults := []error{
		textDifference(api.FieldName, "name", want.Name, held.Name),
		textDifference(api.FieldDescription, "description", want.Description, held.Description),
	}
	all := make(Grants, len(want.Grants))
	all.Add(want.Grants)
	all.Add(held.Grants)
	for _, key := range all.Keys() {
		faults = append(faults, grantDifferences(key, want.Grants, held.Grants)...)
	}
	return errors.Join(faults...)
}

func textDifference(field api.Field, what, want, held string) error {
	if sameText(want, held) {
		return nil
	}
	return fieldProblem(field, "Server changed the "+what,
		"The server accepted the write, but stored the %s as %.300q. It may limit the length or the characters: use text that it keeps."+stateIsTrue, what, held)
}

func grantDifferences(key Key, want, held Grants) []error {
	wanted, isWanted := want[key]
	got, isHeld := held[key]
	var faults []error
	if dropped := wanted.Without(got); !dropped.IsBlank() {
		faults = append(faults, grantProblem(key, dropped, notGranted,
			"The server accepted the write, but did not grant %s on %q. The permission probably does not offer that: take it out of the configuration."+stateIsTrue, dropped, key))
	}
	if kept := got.Without(wanted); !kept.IsBlank() {
		faults = append(faults, grantProblem(key, kept, notRevoked,
			"The server accepted the write, but still grants %s on %q. Revoke it in the web interface, or add it to the configuration."+stateIsTrue, kept, key))
	}
	switch {
	case faults != nil:
	case isWanted && !isHeld:
		faults = append(faults, keyProblem(key, notGranted,
			"The server accepted the write, but did not keep the row for %q, which has no flag set. Set a flag, or take it out of the configuration."+stateIsTrue, key))
	case isHeld && !isWanted:
		faults = append(faults, keyProblem(key, notRevoked,
			"The server keeps the row for %q. That permission has no operation to switch off, so the row alone may grant it. "+
				"Remove it in the web interface, or replace the role with -replace."+stateIsTrue, key))
	}
	return faults
}
