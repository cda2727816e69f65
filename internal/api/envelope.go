package api

import (
	"encoding/json"

	"terraform-provider-unifiedassurance/internal/transport"
)

// page is the content of a successful reply. A nil total was not given.
type page[T Record] struct {
	records []T
	total   *number
}

// verdict is the part of the envelope that can be read whatever the data is.
type verdict struct {
	Success *flag           `json:"success"`
	Message json.RawMessage `json:"message"`
	Errors  json.RawMessage `json:"errors"`
}

func isEnvelope(body []byte) bool {
	var v verdict
	return json.Unmarshal(body, &v) == nil && v.Success != nil
}

func openReply[T Record](c *transport.Client, r transport.Reply) (page[T], *transport.Error) {
	var envelope struct {
		Success flag    `json:"success"`
		Total   *number `json:"total"`
		Data    []T     `json:"data"`
	}
	err := json.Unmarshal(r.Body, &envelope)
	if r.Status/100 != 2 || !envelope.Success {
		return page[T]{}, c.Failure(r, refusalIn(c, r))
	}
	if err != nil {
		return page[T]{}, &transport.Error{Kind: transport.Unreadable, Status: r.Status, Words: transport.Words{Message: c.Clean(err.Error())}}
	}
	return page[T]{records: envelope.Data, total: envelope.Total}, nil
}

// refusalIn is nil unless the reply says success: false.
func refusalIn(c *transport.Client, r transport.Reply) *transport.Words {
	var v verdict
	if json.Unmarshal(r.Body, &v) != nil || v.Success == nil || bool(*v.Success) {
		return nil
	}
	return &transport.Words{Message: c.Clean(flatten(decodeLoosely(v.Message))), Details: detailsOf(decodeLoosely(v.Errors), c.Clean)}
}
