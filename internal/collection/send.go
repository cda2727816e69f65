package collection

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/transport"
)

// tries is what one write has used of its patience.
type tries[R Record[R]] struct {
	*Collection[R]
	id              access.ID
	retries, doubts int
	hasInsisted     bool
}

// checkUnchanged is for a record that has waited out the retries of other reads.
func (t *tries[R]) checkUnchanged(ctx context.Context, read R) error {
	now, err := t.Read(ctx, t.id)
	if err == nil && !reflect.DeepEqual(now, read) {
		return Doubt(fmt.Errorf("%s %d keeps changing on the server, so nothing was sent; plan and apply again", t.kind.Noun, t.id))
	}
	return err
}

// send sends a body once, learns what became of it, and reports whether the loop is to go round again.
func (t *tries[R]) send(ctx context.Context, rewrite Rewrite[R]) (result Result[R], again bool) {
	reply, err := t.route.Update(ctx, api.ID(t.id), rewrite.Body)
	if err == nil {
		return t.verify(ctx, rewrite, reply)
	}
	// The wait comes before the read, so that a server that is still at work can finish.
	again = api.Again(ctx, t.client.Client, t.retries, err)
	t.retries++
	result = Result[R]{Outcome: Unknown, Err: err}
	switch api.MeaningOf(err) {
	case api.Unsent:
		return Result[R]{Err: err}, again
	case api.Denied, api.Rejected:
		if result.Outcome = Refused; !transport.IsKind(err, transport.Refused) {
			return result, false
		}
	default:
	}

	held, verdict, readErr := t.observe(ctx, rewrite)
	switch {
	case errors.Is(readErr, access.ErrGone):
		return Result[R]{Err: readErr}, false
	case readErr != nil && result.Outcome == Unknown && rewrite.Unverified != nil:
		result.Err = errors.Join(err, rewrite.Unverified(readErr))
	case readErr != nil:
	case verdict.Unmet == nil && !rewrite.IsHidden && !transport.IsKind(err, transport.Refused):
		return Result[R]{Verified, held, verdict.Lost}, false
	default:
		result.Record, result.Err = held, errors.Join(err, verdict.Lost)
	}
	return result, again
}

// verify gives a read that lags time to catch up.
func (t *tries[R]) verify(ctx context.Context, rewrite Rewrite[R], held R) (Result[R], bool) {
	isProof := rewrite.TrustsReply && IDOf(held) == t.id && held.HasContents()
	for reread := 0; ; reread++ {
		var verdict Verdict
		var err error
		if isProof {
			verdict, err = rewrite.Judge(ctx, held)
		} else {
			held, verdict, err = t.observe(ctx, rewrite)
		}
		result := Result[R]{Accepted, held, errors.Join(verdict.Unmet, verdict.Lost)}
		switch {
		case err != nil && rewrite.Unverified != nil && !errors.Is(err, access.ErrGone):
			return Result[R]{Outcome: Accepted, Err: rewrite.Unverified(err)}, false
		case err != nil:
			return Result[R]{Outcome: Accepted, Err: t.NotVerified(t.id, err)}, false
		case verdict.Unmet == nil:
			result.Outcome = Verified
			return result, false
		// One reread first, so that a lag does not pass for something kept.
		case verdict.Insist != nil && verdict.Lost == nil && !t.hasInsisted && (isProof || reread > 0):
			t.hasInsisted = true
			verdict.Insist()
			return result, true
		case isProof || !t.client.AwaitLag(ctx, reread):
			return result, false
		}
	}
}

func (t *tries[R]) observe(ctx context.Context, rewrite Rewrite[R]) (held R, verdict Verdict, err error) {
	if held, err = t.Read(ctx, t.id); err == nil {
		verdict, err = rewrite.Judge(ctx, held)
	}
	return held, verdict, err
}
