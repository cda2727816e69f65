package sandbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

var integer = regexp.MustCompile(`^[+-]?\d+$`)

type roleWrite struct {
	RoleName, Description string
	Permissions           *[]rowWrite
}

// rowWrite is stricter than a real server is likely to be, to hold clients to the reference.
type rowWrite struct {
	PermissionID                                              int
	PackageName, PermissionName                               string
	CreateFlag, ReadFlag, UpdateFlag, DeleteFlag, ExecuteFlag *int
}

func (s *Sandbox) createRole(r *http.Request) response { return s.write(r, Role{}, "Added record") }

func (s *Sandbox) updateRole(r *http.Request, role Role) response {
	return s.write(r, role, "Updated record")
}

func (s *Sandbox) write(r *http.Request, before Role, message string) response {
	dialect := s.options.Dialect
	var sent roleWrite
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&sent); err != nil {
		return s.refuse("message", err)
	}
	role := Role{ID: before.ID, Name: sent.RoleName, Description: sent.Description, Grants: Grants{}}
	if dialect.Has(TextTrimmed) {
		role.Name, role.Description = strings.TrimSpace(role.Name), strings.TrimSpace(role.Description)
	}
	if err := s.checkName(role); err != nil {
		return s.refuse("RoleName", err)
	}
	if sent.Permissions == nil {
		return s.refuse("Permissions", errors.New("a list of permissions is required"))
	}
	if dialect.Has(PutKeeps) {
		maps.Copy(role.Grants, before.Grants)
	}
	for _, row := range *sent.Permissions {
		if err := s.applyRow(role.Grants, before.Grants, row); err != nil {
			return s.refuse("Permissions", err)
		}
	}

	role = s.save(role)
	switch {
	case dialect.Has(WriteReplyNone):
		return success[roleRecord](s, message, 0)
	case dialect.Has(WriteReplyNoRows):
		return success(s, message, 1, s.bareRecord(role))
	}
	return success(s, message, 1, s.wholeRecord(role))
}

func (s *Sandbox) checkName(role Role) error {
	if strings.TrimSpace(role.Name) == "" || integer.MatchString(role.Name) {
		return fmt.Errorf("the name %q is blank or an integer", role.Name)
	}
	for _, other := range s.roles {
		if other.ID != role.ID && strings.EqualFold(other.Name, role.Name) && !s.options.Dialect.Has(DuplicatesAccepted) {
			return fmt.Errorf("the name %q is taken", role.Name)
		}
	}
	return nil
}

func (s *Sandbox) applyRow(grants, before Grants, row rowWrite) error {
	at, found := slices.BinarySearchFunc(s.catalogue, row.PermissionID, func(p permission, id int) int { return p.id - id })
	if !found || s.catalogue[at].pkg != row.PackageName || s.catalogue[at].name != row.PermissionName {
		return fmt.Errorf("no permission %s/%s has the ID %d", row.PackageName, row.PermissionName, row.PermissionID)
	}
	p := s.catalogue[at]
	var granted string
	for i, flag := range []*int{row.CreateFlag, row.ReadFlag, row.UpdateFlag, row.DeleteFlag, row.ExecuteFlag} {
		switch letter := operationLetters[i : i+1]; {
		case flag == nil || *flag < 0 || *flag > 1:
			return fmt.Errorf("each of the five flags of %s must be 0 or 1", p.key())
		case *flag == 0:
		case strings.Contains(p.offers+before[p.key()], letter):
			granted += letter
		case !s.options.Dialect.Has(UnavailableDropped):
			return fmt.Errorf("a flag of %s is not available", p.key())
		}
	}
	grants[p.key()] = granted
	return nil
}

func (s *Sandbox) refuse(field string, cause error) response {
	status := http.StatusBadRequest
	for answer, chosen := range map[Answer]int{Refusal422: http.StatusUnprocessableEntity, Refusal200: http.StatusOK, Refusal500: http.StatusInternalServerError} {
		if s.options.Dialect.Has(answer) {
			status = chosen
		}
	}
	return response{status: status, Message: "Exception thrown", Errors: []map[string]string{{field: cause.Error()}}}
}
