package sandbox

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// number is an encoded integer. Depending on the dialect, it is a JSON number or a JSON string.
type number = json.RawMessage

func (s *Sandbox) number(n int) number {
	if s.options.Dialect.Has(dialects.NumbersStrings) {
		return number(`"` + strconv.Itoa(n) + `"`)
	}
	return number(strconv.Itoa(n))
}

type roleRecord struct {
	RoleID                number
	RoleName, Description string
	Permissions           []rowRecord `json:",omitzero"`
}

type rowRecord struct {
	PermissionID                                                                       number
	PackageName, PermissionName, Description                                           string
	CreateFlag, ReadFlag, UpdateFlag, DeleteFlag, ExecuteFlag                          number
	CreateAvailable, ReadAvailable, UpdateAvailable, DeleteAvailable, ExecuteAvailable number
}

type permissionRecord struct {
	PermissionID                             number
	PackageName, PermissionName, Description string
	Multitenant                              number
}

func (s *Sandbox) bareRecord(role Role) roleRecord {
	return roleRecord{RoleID: s.number(role.ID), RoleName: role.Name, Description: role.Description}
}

func (s *Sandbox) wholeRecord(role Role) roleRecord {
	no := s.number(0)
	yes := s.number(1)
	flag := func(letters, letter string) number {
		if strings.Contains(letters, letter) {
			return yes
		}
		return no
	}
	record := s.bareRecord(role)
	record.Permissions = []rowRecord{}
	padded := s.options.Dialect.Has(dialects.RowsCatalogue)
	for _, p := range s.catalogue {
		g, isGranted := role.Grants[p.key()]
		if isGranted || padded {
			record.Permissions = append(record.Permissions, rowRecord{
				s.number(p.id), p.pkg, p.name, p.description,
				flag(g, "c"), flag(g, "r"), flag(g, "u"), flag(g, "d"), flag(g, "x"),
				flag(p.offers, "c"), flag(p.offers, "r"), flag(p.offers, "u"), flag(p.offers, "d"), flag(p.offers, "x"),
			})
		}
	}
	return record
}

func (s *Sandbox) listedRecord(role Role) roleRecord {
	record := s.bareRecord(role)
	switch {
	case s.options.Dialect.Has(dialects.ListRowsAbsent):
		// The bare record is all that this dialect lists.
	case s.options.Dialect.Has(dialects.ListRowsEmpty):
		record.Permissions = []rowRecord{}
	default:
		record = s.wholeRecord(role)
	}
	return record
}

func (s *Sandbox) permissionRecord(p permission) permissionRecord {
	return permissionRecord{s.number(p.id), p.pkg, p.name, p.description, s.number(0)}
}

// response is an envelope and its status.
type response struct {
	status  int
	Success bool                `json:"success"`
	Message string              `json:"message"`
	Total   number              `json:"total,omitempty"`
	Data    any                 `json:"data,omitempty"`
	Errors  []map[string]string `json:"errors,omitempty"`
}

func success[T any](s *Sandbox, message string, total int, records ...T) response {
	return response{status: http.StatusOK, Success: true, Message: message, Total: s.number(total), Data: append([]T{}, records...)}
}

func failure(status int, message string) response {
	return response{status: status, Message: "Exception thrown", Errors: []map[string]string{{"message": message}}}
}

func (r response) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(r.status)
	_ = json.NewEncoder(w).Encode(r) // This fails only if the client has gone.
}
