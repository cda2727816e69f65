package collection

import (
	"context"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-unifiedassurance/internal/access"
)

// logWrite answers the question "why was this record written?" in the debug log.
func (c *Collection[R]) logWrite(ctx context.Context, record access.Ref, reason, result string, err error) {
	fields := map[string]any{"id": record.ID.String(), "name": record.Name, "reason": reason, "result": result}
	if err != nil {
		fields["error"] = err.Error()
	}
	tflog.Debug(ctx, c.kind.Title+" write", fields)
}

func (o Outcome) String() string {
	return [...]string{NotWritten: "not written", Unknown: "unknown", Accepted: "accepted", Verified: "verified"}[o]
}

func doneOrFailed(err error) string {
	if err != nil {
		return "failed"
	}
	return "done"
}
