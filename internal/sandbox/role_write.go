package sandbox

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-unifiedassurance/internal/dialects"
)

type roleWrite struct {
	RoleName, Description string
	Permissions           *[]rowWrite
}

// rowWrite is one permission in the body of a POST or a PUT. The sandbox checks it more strictly than
// a real server probably does, so that the client has to follow the reference.
type rowWrite struct {
	PermissionID                                              int
	PackageName, PermissionName                               string
	CreateFlag, ReadFlag, UpdateFlag, DeleteFlag, ExecuteFlag *int
}

func (s *Sandbox) createRole(r *http.Request) response {
	return s.writeRole(r, Role{}, "Added record")
}

func (s *Sandbox) updateRole(r *http.Request, role Role) response {
	return s.writeRole(r, role, "Updated record")
}

func (s *Sandbox) writeRole(r *http.Request, before Role, message string) response {
	dialect := s.options.Dialect
	var sent roleWrite
	if err := decodeStrictly(r, &sent); err != nil {
		return s.refuse("message", err)
	}
	role := Role{ID: before.ID, Name: s.stored(sent.RoleName), Description: s.stored(sent.Description), Grants: Grants{}}
	isTaken := false
	for _, other := range s.roles.now {
		isTaken = isTaken || other.ID != role.ID && strings.EqualFold(other.Name, role.Name)
	}
	if err := s.checkName(role.Name, isTaken); err != nil {
		return s.refuse("RoleName", err)
	}
	if sent.Permissions == nil {
		return s.refuse("Permissions", errors.New("a list of permissions is required"))
	}
	if dialect.Has(dialects.PutKeeps) {
		maps.Copy(role.Grants, before.Grants)
	}
	for _, row := range *sent.Permissions {
		if err := s.applyRow(role.Grants, before.Grants, row); err != nil {
			return s.refuse("Permissions", err)
		}
	}

	role.ID = s.roles.claim(role.ID)
	s.roles.remember(role.ID)
	s.roles.now[role.ID] = role
	return writeReply(s, message, s.bareRecord(role), s.wholeRecord(role))
}

func (s *Sandbox) applyRow(grants, before Grants, row rowWrite) error {
	at, found := slices.BinarySearchFunc(s.catalogue, row.PermissionID, func(p permission, id int) int { return p.id - id })
	if !found || s.catalogue[at].pkg != row.PackageName || s.catalogue[at].name != row.PermissionName {
		return fmt.Errorf("no permission %s/%s has the ID %d", row.PackageName, row.PermissionName, row.PermissionID)
	}
	p := s.catalogue[at]
	var granted string
	for i, flag := range []*int{row.CreateFlag, row.ReadFlag, row.UpdateFlag, row.DeleteFlag, row.ExecuteFlag} {
		letter := operationLetters[i : i+1]
		switch {
		case flag == nil || *flag < 0 || *flag > 1:
			return fmt.Errorf("each of the five flags of %s must be 0 or 1", p.key())
		case *flag == 0:
			// The operation is not granted.
		case strings.Contains(p.offers+before[p.key()], letter):
			granted += letter
		case !s.options.Dialect.Has(dialects.UnavailableDropped):
			return fmt.Errorf("a flag of %s is not available", p.key())
		}
	}
	grants[p.key()] = granted
	return nil
}
