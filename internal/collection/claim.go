package collection

import (
	"context"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/concurrent"
)

// nameClaims keeps two resources of one run from both finding the same name free.
// Both maps are keyed by the result of access.FoldName.
type nameClaims struct {
	locks concurrent.Locks[string]
	// sent has the names that the run has sent to the server, whether or not the write succeeded.
	sent concurrent.Map[string, bool]
}

// ClaimName reserves a name for a create or a rename, and fails if another record has it. Some
// servers accept duplicate names, so this check cannot be left to the server.
// The argument self is the record to be renamed, or zero for a create.
func (c *Collection[R]) ClaimName(ctx context.Context, name string, self access.ID) (release func(), err error) {
	if err := c.kind.ValidateName(name); err != nil {
		return nil, err
	}
	folded := access.FoldName(name)
	release, err = c.names.locks.Lock(ctx, folded)
	if err != nil {
		return nil, err
	}
	if err := c.requireFreeName(ctx, name, self); err != nil {
		release()
		return nil, err
	}
	c.names.sent.Store(folded, true)
	return release, nil
}

func (c *Collection[R]) requireFreeName(ctx context.Context, name string, self access.ID) error {
	// Creates share the cached list, because there can be thousands of them. A rename is rare enough
	// for a fresh list. So is a name that the run has sent before, in a write that may have succeeded.
	wasSent := c.names.sent.Load(access.FoldName(name))
	findOwner := c.NameOwner
	if self != 0 || wasSent {
		findOwner = c.freshNameOwner
	}
	owner, err := findOwner(ctx, name, self)

	if owner.ID != 0 && !wasSent {
		// Another resource of this run may be about to destroy or rename the owner.
		c.client.Pacer.WaitForOtherResources(ctx, func() bool { return c.writes.history(owner.ID).hasFreed(owner.Name) })
		owner, err = c.freshNameOwner(ctx, name, self)
	}
	if owner.ID != 0 {
		return NameConflict(c.kind, owner, self != 0)
	}
	return err
}

func (c *Collection[R]) freshNameOwner(ctx context.Context, name string, self access.ID) (access.Ref, error) {
	if _, err := c.list.Fresh(ctx); err != nil {
		return access.Ref{}, err
	}
	return c.NameOwner(ctx, name, self)
}

// NameConflict returns the problem for a create or a rename that wants the name of another record.
func NameConflict(kind access.Kind, owner access.Ref, isRename bool) *access.Problem {
	problem := access.Problemf(kind.Title+" already exists",
		"The server already has a %s named %q, with ID %d. Choose another name or, if no other resource manages that %[1]s, import it:\n\n%[4]s\n\n"+
			"If you have only given its resource a new label or key, add a moved block instead.",
		kind.Noun, owner.Name, owner.ID, access.ImportBlock(kind.Resource, owner.ID.String()))
	if isRename {
		problem.Detail += "\n\nIf this change also removes that " + kind.Noun + ", as a merge does, use two applies: remove it in the first, and take its name in the second. " +
			"Two " + kind.Noun + "s can swap names only in two steps: first give one of them a temporary name and apply, " +
			"then give both their final names and apply again."
	} else {
		problem.Detail += "\n\nAn earlier create may also have failed, and left this resource tainted. " + kind.UntaintHint()
	}
	return problem.OnField(access.FieldName)
}
