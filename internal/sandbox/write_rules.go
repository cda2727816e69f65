package sandbox

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// This file has the rules that apply to writes of both roles and groups.

var integer = regexp.MustCompile(`^[+-]?\d+$`)

func decodeStrictly[T any](r *http.Request, into *T) error {
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

func (s *Sandbox) stored(text string) string {
	if s.options.Dialect.Has(dialects.TextTrimmed) {
		return strings.TrimSpace(text)
	}
	return text
}

func (s *Sandbox) checkName(name string, isTaken bool) error {
	switch {
	case strings.TrimSpace(name) == "" || integer.MatchString(name):
		return fmt.Errorf("the name %q is blank or an integer", name)
	case isTaken && !s.options.Dialect.Has(dialects.DuplicatesAccepted):
		return fmt.Errorf("the name %q is taken", name)
	}
	return nil
}

func writeReply[R any](s *Sandbox, message string, bare, whole R) response {
	switch {
	case s.options.Dialect.Has(dialects.WriteReplyNone):
		return success[R](s, message, 0)
	case s.options.Dialect.Has(dialects.WriteReplyNoRows):
		return success(s, message, 1, bare)
	}
	return success(s, message, 1, whole)
}

func (s *Sandbox) refuse(field string, cause error) response {
	status := http.StatusBadRequest
	switch {
	case s.options.Dialect.Has(dialects.Refusal422):
		status = http.StatusUnprocessableEntity
	case s.options.Dialect.Has(dialects.Refusal200):
		status = http.StatusOK
	case s.options.Dialect.Has(dialects.Refusal500):
		status = http.StatusInternalServerError
	}
	return response{status: status, Message: "Exception thrown", Errors: []map[string]string{{field: cause.Error()}}}
}
