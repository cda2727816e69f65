package access

import (
	"errors"
	"fmt"
)

const (
	summaryNotGranted = "Permission not granted"
	summaryNotRevoked = "Permission not revoked"

	// stateIsAccurate ends the messages about a write that the server did not carry out as sent.
	stateIsAccurate = " State records what the server really holds."
)

// RoleDrift describes each way in which the role on the server differs from the planned one.
func RoleDrift(planned, current Role) []string {
	var differences []string
	if !SameText(planned.Name, current.Name) {
		differences = append(differences, fmt.Sprintf("its name is now %q", current.Name))
	}
	if !SameText(planned.Description, current.Description) {
		differences = append(differences, fmt.Sprintf("its description is now %.300q", current.Description))
	}
	for _, key := range planned.Grants.Union(current.Grants).Keys() {
		want, isPlanned := planned.Grants[key]
		got, hasRow := current.Grants[key]
		gained := got.Without(want)
		if !gained.IsBlank() {
			differences = append(differences, fmt.Sprintf("%q was granted %s", key, gained))
		}
		lost := want.Without(got)
		if !lost.IsBlank() {
			differences = append(differences, fmt.Sprintf("%q has lost %s", key, lost))
		}

		// With equal flags, the only possible difference is a blank row on one side.
		if want == got && !isPlanned {
			differences = append(differences, fmt.Sprintf("%q was granted", key))
		}
		if want == got && !hasRow {
			differences = append(differences, fmt.Sprintf("%q was revoked", key))
		}
	}
	return differences
}

// VerifyRole compares the role that the server stores with the role that it was sent.
// The error joins one *Problem for each difference.
func VerifyRole(sent, stored Role) error {
	problems := []error{
		verifyText(FieldName, sent.Name, stored.Name),
		verifyText(FieldDescription, sent.Description, stored.Description),
	}
	for _, key := range sent.Grants.Union(stored.Grants).Keys() {
		problems = append(problems, verifyGrant(key, sent.Grants, stored.Grants))
	}
	return errors.Join(problems...)
}

func verifyText(field Field, sent, stored string) error {
	if SameText(sent, stored) {
		return nil
	}
	return Problemf("Server changed the "+string(field),
		"The server accepted the write, but stored the %s as %.300q. "+
			"The server may limit the length or the characters, so use text that it keeps."+stateIsAccurate,
		field, stored).OnField(field)
}

func verifyGrant(key Key, sent, stored Grants) error {
	want, wasSent := sent[key]
	got, isStored := stored[key]

	var problems []error
	dropped := want.Without(got)
	if !dropped.IsBlank() {
		problems = append(problems, Problemf(summaryNotGranted,
			"The server accepted the write, but did not grant %s on %q. "+
				"The permission probably does not offer that operation, so take it out of the configuration."+stateIsAccurate,
			dropped, key).OnGrant(key, dropped))
	}
	kept := got.Without(want)
	if !kept.IsBlank() {
		problems = append(problems, Problemf(summaryNotRevoked,
			"The server accepted the write, but still grants %s on %q. "+
				"Revoke it in the web interface, or add it to the configuration."+stateIsAccurate,
			kept, key).OnGrant(key, kept))
	}

	switch {
	case len(problems) > 0:
		return errors.Join(problems...)
	case wasSent && !isStored:
		return Problemf(summaryNotGranted,
			"The server accepted the write, but did not keep %q, which was sent without any operation. "+
				"Grant one of its operations, or take the permission out of the configuration."+stateIsAccurate, key).OnKey(key)
	case isStored && !wasSent:
		return Problemf(summaryNotRevoked,
			"The server still lists %q in the role. That permission has no operation to revoke, so being listed may be enough to grant it. "+
				"Remove it in the web interface, or replace the role with -replace."+stateIsAccurate, key).OnKey(key)
	}
	return nil
}
