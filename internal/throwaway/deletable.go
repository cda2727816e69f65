package throwaway

import (
	"bytes"
	"context"
	"errors"
	"math"
	"net/http"

	"terraform-provider-unifiedassurance/internal/api"
)

// NoSuchID is the highest ID that a server can give, so no record is likely to have it.
const NoSuchID api.ID = math.MaxInt32

// ErrNoRoute means that the server deletes no user group.
var ErrNoRoute = errors.New("the server has no route that deletes a user group")

// Obstacles say why records of a kind could not be removed. Nil is nothing known.
type Obstacles struct{ Roles, Groups error }

// TryDeleting deletes NoSuchID, after a read has shown that nothing has it, so that
// a trial makes nothing that it could not remove.
func TryDeleting(ctx context.Context, client *api.Client) Obstacles {
	role, err := tryDeleting(ctx, client.Roles)
	if err != nil {
		return Obstacles{Roles: err}
	}
	group, err := tryDeleting(ctx, client.Groups)
	if err == nil && group.lacksRoute(role) {
		err = ErrNoRoute
	}
	return Obstacles{Groups: err}
}

// absence is how a server answers for an ID that it lacks.
type absence struct{ read, deletion api.Reply }

func tryDeleting[R api.Record](ctx context.Context, route api.Route[R]) (a absence, err error) {
	a.read, err = route.Probe(ctx, api.Probe{ID: NoSuchID})
	if isAbsent := api.MeaningOf(err) == api.NotFound || err == nil && a.read.Records == 0; !isAbsent {
		return a, err
	}
	if a.deletion, err = route.Probe(ctx, api.Probe{Method: http.MethodDelete, ID: NoSuchID}); !a.deletion.IsAnswer() {
		return a, err
	}
	return a, nil
}

// lacksRoute tells "no such route" from "no such record", by how roles, which have the route, are answered.
func (a absence) lacksRoute(role absence) bool {
	if a.deletion.Status != http.StatusNotFound {
		return a.deletion.Status == http.StatusMethodNotAllowed || a.deletion.Status == http.StatusNotImplemented
	}
	return role.deletion.Status != http.StatusNotFound || role.deletion.IsEnvelope() != a.deletion.IsEnvelope() ||
		bytes.Equal(role.read.Body, role.deletion.Body) && !bytes.Equal(a.read.Body, a.deletion.Body)
}
