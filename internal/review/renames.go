package review

import "terraform-provider-unifiedassurance/internal/access"

// Rename is a role or a group that gets another name. It changes no account's access, but an identity
// provider matches people to a group by its name. After a restore, it may also be the only sign that an
// ID in state now means someone else's record.
type Rename struct {
	Address string `json:"address"`
	// Kind is "role" or "user group".
	Kind string `json:"kind"`
	From string `json:"from"`
	To   string `json:"to"`
}

func (s *simulation) renames() []Rename {
	renames := []Rename{}
	for _, kind := range []access.Kind{access.GroupKind, access.RoleKind} {
		for change := range s.changesOf(kind.Resource) {
			if change.Action == Update && change.After.Name != change.Before.Name {
				renames = append(renames, Rename{
					Address: change.Address,
					Kind:    kind.Noun,
					From:    s.masks.showName(kind, change.Before.ID, change.Before.Name),
					To:      s.masks.showName(kind, change.Before.ID, change.After.Name),
				})
			}
		}
	}
	return renames
}
