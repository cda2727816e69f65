package check

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

// readProperties only ever warns: groups work without the list, and without properties.
func (r *run) readProperties(ctx context.Context) error {
	listed, err := r.client.Properties.List(ctx)
	failure, _ := errors.AsType[*transport.Error](err)
	switch {
	case err == nil:
		r.pass("properties", "%d listed", len(listed))
		r.dialect.observed(sandbox.PropertyListOffered)
	case transport.IsKind(err, transport.Interrupted):
	case failure != nil && api.LacksRoute(failure.Status):
		r.warn("properties", "the server has no route that lists them")
		r.dialect.observed(sandbox.PropertyListMissing)
	case api.MeaningOf(err) == api.Denied:
		r.flag(warned, "properties", err, onlyPropertiesInUse)
	default:
		r.flag(warned, "properties", err)
	}
	return err
}

// setProperty gives the throwaway group a restriction, and lifts it. Nobody is in the group.
func (t *trial) setProperty(ctx context.Context) {
	if t.group.Name == "" {
		return
	}
	list, err := t.session.Groups.Properties(ctx)
	names := list.Names()
	if err != nil || len(names) == 0 {
		t.warn("set property", "left out, as no property is known")
		return
	}
	free, restricted := t.group, t.group
	free.Name, free.Properties = t.otherGroupName(), access.Properties{}
	restricted.Name, restricted.Properties = free.Name, access.Properties{names[max(slices.Index(names, deviceRestriction), 0)]: "1"}
	if _, _, err = t.session.Groups.Update(ctx, free, restricted); err == nil {
		_, _, err = t.session.Groups.Update(ctx, restricted, free)
	}
	// Its detail may name the site's own properties.
	if problem, ok := errors.AsType[*access.Problem](err); ok {
		err = errors.New(problem.Summary + ".")
	}
	if t.end("set property", warned, err, "set one and lifted it"); err != nil {
		return
	}
	t.dialect.either(t.session.Groups.KeepsProperties(), sandbox.PropertyPutKeeps, sandbox.PropertyPutRemoves)
	if group, err := t.client.Groups.Get(ctx, api.ID(t.group.ID)); err == nil && len(group.Values()) == 0 {
		t.dialect.either(len(group.Settings()) > 1, sandbox.PropertiesAll, sandbox.PropertiesSet)
	}
}

// deviceRestriction is the one property that Oracle documents in full.
const deviceRestriction = "RestrictiveDeviceGroupID"
