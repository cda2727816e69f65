package check

import (
	"context"
	"net/http"
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/transport"
)

// readProperties never fails the check, because groups can be managed without the list of properties.
func (r *run) readProperties(ctx context.Context) error {
	listed, err := r.client.Properties.List(ctx)
	switch {
	case err == nil:
		r.pass("properties", "%d listed", len(listed))
		r.dialect.observed(dialects.PropertyListOffered)
	case transport.HasCause(err, transport.Interrupted):
		// Run reports the interruption.
	case api.IsMissingRoute(err, http.MethodGet):
		r.warn("properties", "the server has no route that lists them")
		r.dialect.observed(dialects.PropertyListMissing)
	case api.ClassOf(err) == api.Denied:
		r.reportError(warned, "properties", err, onlyPropertiesInUse)
	default:
		r.reportError(warned, "properties", err)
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
	property := names[0]
	if slices.Contains(names, deviceRestriction) {
		property = deviceRestriction
	}
	unrestricted := access.Group{ID: t.group.ID, Name: t.otherGroupName(), RoleID: t.group.RoleID, Properties: access.Properties{}}
	restricted := unrestricted
	restricted.Properties = access.Properties{property: "1"}

	_, _, err = t.session.Groups.Update(ctx, unrestricted, restricted)
	if err == nil {
		_, _, err = t.session.Groups.Update(ctx, restricted, unrestricted)
	}
	t.reportStep("set property", warned, summaryOnly(err), "set one and lifted it")
	if err != nil {
		return
	}
	t.dialect.observedIf(t.session.Groups.ServerKeepsOmittedProperties(), dialects.PropertyPutKeeps, dialects.PropertyPutRemoves)
	group, err := t.client.Groups.Get(ctx, t.group.ID)
	if err == nil && len(group.PropertyValues()) == 0 {
		t.dialect.observedIf(len(group.PropertyEntries()) > 1, dialects.PropertiesAll, dialects.PropertiesSet)
	}
}

// deviceRestriction is the one property that Oracle documents in full.
const deviceRestriction = "RestrictiveDeviceGroupID"
