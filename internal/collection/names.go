package collection

import (
	"context"

	"terraform-provider-unifiedassurance/internal/access"
)

// Names is what a resource asks of a collection, whatever its kind.
type Names interface {
	Find(ctx context.Context, name string) (access.ID, error)
	NameOf(ctx context.Context, id access.ID) (string, error)
	Holder(ctx context.Context, name string, self access.ID) (*Holder, error)
}

// NameOf reads a record's name, or fails with access.ErrGone.
func (c *Collection[R]) NameOf(ctx context.Context, id access.ID) (string, error) {
	record, err := c.Read(ctx, id)
	return record.Label(), err
}

// Holder is a record that has a name which another wants.
type Holder struct {
	ID   access.ID
	Name string
}

// Holder is the record other than self that has this name in any letter case. It is nil if there is none.
// Callers share one list, since there can be thousands.
func (c *Collection[R]) Holder(ctx context.Context, name string, self access.ID) (*Holder, error) {
	return c.holderIn(ctx, c.listed.Get, name, self)
}

func (c *Collection[R]) holderIn(ctx context.Context, read func(context.Context) (index[R], error), name string, self access.ID) (*Holder, error) {
	if id := c.own.idByName.Load(access.FoldName(name)); id != 0 && id != self && !c.own.hasFreed(id, name) {
		return &Holder{ID: id, Name: c.own.entries.Load(id).name}, nil
	}
	list, err := read(ctx)
	others := c.named(list, name, self)
	if err != nil || len(others) == 0 {
		return nil, err
	}
	return &Holder{ID: IDOf(others[0]), Name: others[0].Label()}, nil
}

// Conflict is the problem of a create, or of the rename of self, that wants the holder's name.
func (h Holder) Conflict(kind access.Kind, self access.ID) *access.Problem {
	problem := access.Problemf(kind.Title+" already exists",
		"The server already has a %s named %q, with ID %d. Choose another name or, if no other resource manages that %[1]s, import it:\n\n%[4]s",
		kind.Noun, h.Name, h.ID, access.ImportBlock(kind.Resource, h.ID.String())).On(access.FieldName)
	if self != 0 {
		problem.Detail += "\n\nTwo " + kind.Noun + "s can swap names only in two steps: first give one of them a temporary name and apply, " +
			"then give both their final names and apply again."
	}
	return problem
}

// MixUp is the problem of a state whose ID leads to a record named now, while the holder has the name in state.
func (h Holder) MixUp(kind access.Kind, id access.ID, now string) *access.Problem {
	return access.Problemf("The ID in state may belong to another "+kind.Noun,
		"State had %q under ID %d. That ID is now named %q, and %q has ID %d, as can happen when a server is restored. "+
			"An apply would change or destroy %[3]q.\n\nTo manage the right %[6]s, take this resource out of state with terraform state rm, and import it:\n\n%[7]s",
		h.Name, id, now, h.Name, h.ID, kind.Noun, access.ImportBlock(kind.Resource, h.ID.String()))
}

// Claim keeps a name for one write, so that two resources cannot both find it free. Self is zero for a create.
func (c *Collection[R]) Claim(ctx context.Context, name string, self access.ID) (release func(), err error) {
	if err := c.kind.ValidateName(name); err != nil {
		return nil, err
	}
	folded := access.FoldName(name)
	if release, err = c.nameLocks.Lock(ctx, folded); err != nil {
		return nil, err
	}
	// A rename can afford a list of its own. So can a name whose earlier write may have arrived unseen.
	wasSent, read := c.claimed.Load(folded), c.listed.Get
	if self != 0 || wasSent {
		read = c.listed.Fresh
	}
	holder, err := c.holderIn(ctx, read, name, self)
	if holder != nil && !wasSent {
		c.client.AwaitRun(ctx, func() bool { return c.own.hasFreed(holder.ID, holder.Name) })
		holder, err = c.holderIn(ctx, c.listed.Fresh, name, self)
	}
	if holder != nil {
		err = holder.Conflict(c.kind, self)
	}
	if err != nil {
		release()
		return nil, err
	}
	c.claimed.Store(folded, true)
	return release, nil
}
