package moves

import "terraform-provider-unifiedassurance/internal/access"

// Position is where a user is at one moment of an apply.
type Position struct {
	// Group is zero if the user is in no group, or in one that is not known.
	Group access.ID
	// WasMoved means that this apply has changed the user's group, or may have.
	WasMoved bool
	// IsClaimed means that a resource has placed or kept the user during this apply.
	IsClaimed    bool
	IsOwnAccount bool
}

// Reason says why a user is moved or stays. Its text completes "because".
type Reason string

// The reasons for a move.
const (
	Planned     Reason = "their entry is new or has changed"
	BroughtBack Reason = "their entry stays, and this apply took them out of its group"
	Removed     Reason = "their entry was removed"
	NotListed   Reason = "they are in an exclusive group without being listed"
)

// The reasons to stay.
const (
	InPlace      Reason = "they are in that group already"
	Unchanged    Reason = "their entry has not changed"
	Claimed      Reason = "another resource has placed them"
	GivenUp      Reason = "another resource has already sent them to its fallback group"
	OwnAccount   Reason = "they are the provider's own account"
	MovedByHand  Reason = "someone moved them outside Terraform"
	NotExclusive Reason = "they were never listed, and the plan does not make their group exclusive"
)

// Decision is what an intent does to a user.
type Decision struct {
	// Moves means that the user goes to the intent's To.
	Moves  bool
	Reason Reason
}

// Settle decides what one intent does, given where the user is.
func Settle(intent Intent, at Position) Decision {
	switch {
	case intent.Kind.GivesUp() && at.IsClaimed:
		return stay(Claimed)
	case intent.To.ID != 0 && at.Group == intent.To.ID:
		return stay(InPlace)
	}

	switch intent.Kind {
	case Keep:
		return settleKeep(intent, at)
	case Release:
		return settleRelease(at)
	case ReleaseIfAssigned:
		return settleReleaseIfAssigned(intent, at)
	case Evict:
		return settleEviction(intent, at)
	default:
		return move(Planned)
	}
}

// settleKeep leaves a user wherever someone else has put them since the plan, because the plan showed no change.
func settleKeep(intent Intent, at Position) Decision {
	if at.WasMoved && intent.To.ID != 0 {
		return move(BroughtBack)
	}
	return stay(Unchanged)
}

// settleRelease takes a leaver out of any group, so that a promotion by hand does not outlast their entry.
func settleRelease(at Position) Decision {
	if at.IsOwnAccount {
		return stay(OwnAccount)
	}
	return move(Removed)
}

// settleReleaseIfAssigned undoes only the resource's own move. If that is not known, it moves the user wherever they are.
func settleReleaseIfAssigned(intent Intent, at Position) Decision {
	switch {
	case intent.From.ID == 0 || at.Group == intent.From.ID:
		return move(Removed)
	case at.WasMoved && at.Group != 0:
		return stay(GivenUp)
	default:
		return stay(MovedByHand)
	}
}

// settleEviction moves an unlisted user only if they are in an exclusive group now. The group that the
// plan saw them in must be exclusive too, because the plan otherwise said that they would stay.
func settleEviction(intent Intent, at Position) Decision {
	wasSparedByPlan := intent.From.ID != 0 && !intent.Exclusive[intent.From.ID]
	switch {
	case at.IsOwnAccount:
		return stay(OwnAccount)
	case !wasSparedByPlan && intent.Exclusive[at.Group]:
		return move(NotListed)
	case at.WasMoved && at.Group != 0:
		return stay(GivenUp)
	default:
		return stay(NotExclusive)
	}
}

func move(reason Reason) Decision {
	return Decision{Moves: true, Reason: reason}
}

func stay(reason Reason) Decision {
	return Decision{Reason: reason}
}

// After returns the position once a decision has been carried out.
func (p Position) After(intent Intent, decision Decision) Position {
	if decision.Moves {
		p.Group = intent.To.ID
		p.WasMoved = true
	}
	p.IsClaimed = p.IsClaimed || !intent.Kind.GivesUp()
	return p
}
