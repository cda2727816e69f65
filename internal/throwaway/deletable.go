package throwaway

import (
	"bytes"
	"context"
	"math"
	"net/http"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/groups"
)

// NoSuchID is the highest ID that a server can issue, so no record is likely to have it.
const NoSuchID access.ID = math.MaxInt32

// Obstacles says why records of each kind could not be deleted. A nil error means that no obstacle is known.
type Obstacles struct {
	Roles, Groups error
}

// TryDeleting finds out whether the account may delete roles and groups, so that a trial creates
// nothing that it cannot remove. It deletes NoSuchID, after a read has shown that no record has that ID.
func TryDeleting(ctx context.Context, client *api.Client) Obstacles {
	role, err := deleteMissingRecord(ctx, client.Roles)
	if err != nil {
		return Obstacles{Roles: err}
	}
	group, err := deleteMissingRecord(ctx, client.Groups)
	if err == nil && group.showsMissingRoute(role) {
		err = groups.ErrNoDeleteRoute
	}
	return Obstacles{Groups: err}
}

// missingRecordReplies is how the server answers for an ID that it does not have.
type missingRecordReplies struct {
	read, deletion api.Reply
}

func deleteMissingRecord[R api.Record](ctx context.Context, route api.Route[R]) (missingRecordReplies, error) {
	var replies missingRecordReplies
	var err error

	replies.read, err = route.Probe(ctx, api.Probe{ID: NoSuchID})
	isMissing := api.ClassOf(err) == api.NotFound || err == nil && replies.read.RecordCount == 0
	if !isMissing {
		return replies, err
	}

	replies.deletion, err = route.Probe(ctx, api.Probe{Method: http.MethodDelete, ID: NoSuchID})
	if !replies.deletion.IsConclusive() {
		return replies, err
	}
	return replies, nil
}

// showsMissingRoute tells "no such route" from "no such record", which can both be a 404.
// It compares the replies with those for roles, whose delete route is documented.
func (r missingRecordReplies) showsMissingRoute(role missingRecordReplies) bool {
	if r.deletion.Status != http.StatusNotFound {
		return r.deletion.Status == http.StatusMethodNotAllowed || r.deletion.Status == http.StatusNotImplemented
	}
	differsFromRoles := role.deletion.Status != http.StatusNotFound || role.deletion.IsEnvelope() != r.deletion.IsEnvelope()
	differsFromRead := bytes.Equal(role.read.Body, role.deletion.Body) && !bytes.Equal(r.read.Body, r.deletion.Body)
	return differsFromRoles || differsFromRead
}
