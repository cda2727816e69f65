package groups

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/moves"
)

// logMove answers the question "why was this person moved, or not?" in the debug log.
// It leaves out the entries that show no change, since an apply can have thousands.
func (s *Store) logMove(ctx context.Context, intent moves.Intent, before moves.Position, result MoveResult) {
	if intent.Kind == moves.Keep && !result.Decision.Moves {
		return
	}
	from := access.Ref{ID: before.Group}
	if from.ID == intent.From.ID {
		from = intent.From
	}
	fields := map[string]any{
		"username":   intent.User.Username,
		"from_group": s.nameForLog(from),
		"to_group":   s.nameForLog(intent.To),
		"reason":     string(result.Decision.Reason),
		"result":     describeResult(intent, result),
	}
	if result.Err != nil {
		fields["error"] = result.Err.Error()
	}
	tflog.Debug(ctx, "User move", fields)
}

func describeResult(intent moves.Intent, result MoveResult) string {
	switch {
	case result.IsUnknown:
		return "unknown"
	case result.Decision.Moves && result.Group == intent.To.ID:
		return "moved"
	case result.Err != nil:
		return "failed"
	default:
		return "stays"
	}
}

// nameForLog makes no request, so it falls back on the ID of a group that the run has not seen.
func (s *Store) nameForLog(group access.Ref) string {
	if group.ID == 0 {
		return cmp.Or(group.Name, "(none)")
	}
	return cmp.Or(s.records.KnownName(group.ID), group.Name, "ID "+group.ID.String())
}
