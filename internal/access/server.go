// Package access is the domain: names, keys and grants, and the reads and writes
// that leave a server granting exactly what was asked, in any of its dialects.
package access

import (
	"context"
	"errors"
	"sync"

	"terraform-provider-unifiedassurance/internal/api"
)

// Server is one run's view of a server. It is safe for concurrent use.
type Server struct {
	client *api.Client

	catalogue   shared[catalogue]
	roles       shared[roleList]
	groups      shared[[]api.UserGroup]
	quickSurvey shared[survey]
	fullSurvey  shared[survey]
	padding     shared[bool]

	nameLocks locks[string]
	roleLocks locks[RoleID]
	// claimedNames holds the folded names that this run has sent, which its role list may predate.
	claimedNames sync.Map
	// blankGrants holds the GrantIDs that this run has written with no flag, which padding would hide.
	blankGrants sync.Map
}

// NewServer makes no request.
func NewServer(client *api.Client) *Server {
	s := &Server{client: client}
	s.catalogue.load = s.loadCatalogue
	s.roles.load = s.loadRoles
	s.groups.load = client.UserGroups
	s.quickSurvey.load = s.loadQuickSurvey
	s.fullSurvey.load = s.loadFullSurvey
	s.padding.load = s.detectPadding
	return s
}

func isInterruption(err error) bool {
	return api.IsKind(err, api.Interrupted) || errors.Is(err, context.Canceled)
}
