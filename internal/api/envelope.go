package api

import (
	"encoding/json"

	"terraform-provider-unifiedassurance/internal/transport"
)

// page is the content of a successful reply.
type page[T Record] struct {
	records []T
	// total is nil if the reply did not give one.
	total *count
}

// envelopeStatus is the part of a reply that can be decoded whatever its data looks like.
type envelopeStatus struct {
	Success *flag           `json:"success"`
	Message json.RawMessage `json:"message"`
	Errors  json.RawMessage `json:"errors"`
}

func isEnvelope(body []byte) bool {
	var status envelopeStatus
	return json.Unmarshal(body, &status) == nil && status.Success != nil
}

func decodeReply[T Record](c *transport.Client, reply transport.Reply) (page[T], *transport.Error) {
	var envelope struct {
		Success flag   `json:"success"`
		Total   *count `json:"total"`
		Data    []T    `json:"data"`
	}
	err := json.Unmarshal(reply.Body, &envelope)
	if reply.Status/100 != 2 || !envelope.Success {
		return page[T]{}, c.ReplyError(reply, decodeRefusal(c, reply))
	}
	if err != nil {
		message := transport.ServerMessage{Message: c.Sanitize(err.Error())}
		return page[T]{}, &transport.Error{Cause: transport.Unreadable, Status: reply.Status, ServerMessage: message}
	}
	return page[T]{records: envelope.Data, total: envelope.Total}, nil
}

// decodeRefusal returns the message of a reply that says "success": false, and nil for any other reply.
func decodeRefusal(c *transport.Client, reply transport.Reply) *transport.ServerMessage {
	var status envelopeStatus
	if json.Unmarshal(reply.Body, &status) != nil || status.Success == nil || bool(*status.Success) {
		return nil
	}
	return &transport.ServerMessage{
		Message: c.Sanitize(flatten(decodeAny(status.Message))),
		Details: detailsOf(decodeAny(status.Errors), c.Sanitize),
	}
}
