package access

import "errors"

const (
	notGranted  = "Permission not granted"
	notRevoked  = "Permission not revoked"
	stateIsTrue = " State records what the server really holds."
)

// Differences has a *Problem for each way in which the server departs from what it was sent.
func Differences(want, held Role) error {
	faults := []error{
		textDifference(FieldName, want.Name, held.Name),
		textDifference(FieldDescription, want.Description, held.Description),
	}
	for _, key := range keysOfEither(want.Grants, held.Grants) {
		faults = append(faults, grantDifferences(key, want.Grants, held.Grants)...)
	}
	return errors.Join(faults...)
}

func textDifference(field Field, want, held string) error {
	if SameText(want, held) {
		return nil
	}
	return Problemf("Server changed the "+string(field),
		"The server accepted the write, but stored the %s as %.300q. It may limit the length or the characters: use text that it keeps."+stateIsTrue, field, held).On(field)
}

func grantDifferences(key Key, want, held Grants) []error {
	wanted, isWanted := want[key]
	got, isHeld := held[key]
	var faults []error
	if dropped := wanted.Without(got); !dropped.IsBlank() {
		faults = append(faults, Problemf(notGranted,
			"The server accepted the write, but did not grant %s on %q. The permission probably does not offer that: take it out of the configuration."+stateIsTrue, dropped, key).OnGrant(key, dropped))
	}
	if kept := got.Without(wanted); !kept.IsBlank() {
		faults = append(faults, Problemf(notRevoked,
			"The server accepted the write, but still grants %s on %q. Revoke it in the web interface, or add it to the configuration."+stateIsTrue, kept, key).OnGrant(key, kept))
	}
	switch {
	case faults != nil:
	case isWanted && !isHeld:
		faults = append(faults, Problemf(notGranted,
			"The server accepted the write, but did not keep the row for %q, which has no flag set. Set a flag, or take it out of the configuration."+stateIsTrue, key).OnKey(key))
	case isHeld && !isWanted:
		faults = append(faults, Problemf(notRevoked,
			"The server keeps the row for %q. That permission has no operation to switch off, so the row alone may grant it. "+
				"Remove it in the web interface, or replace the role with -replace."+stateIsTrue, key).OnKey(key))
	}
	return faults
}
