package api

import (
	"encoding/json"
	"maps"

	"terraform-provider-unifiedassurance/internal/access"
)

// Role is a role as the server sends it.
type Role struct {
	ID          access.ID `json:"RoleID"`
	Name        Text      `json:"RoleName"`
	Description Text      `json:"Description"`
	Rows        Rows      `json:"Permissions"`
}

// GetID returns the role's ID.
func (r Role) GetID() access.ID {
	return r.ID
}

// GetName returns the role's name.
func (r Role) GetName() string {
	return string(r.Name)
}

// HasDetails reports whether the record has any permission rows.
func (r Role) HasDetails() bool {
	return len(r.Rows) > 0
}

// WithoutDetails returns the record as if it had no Permissions property.
func (r Role) WithoutDetails() Role {
	r.Rows = nil
	return r
}

// IsComplete reports whether a listed role can be used without reading it by ID.
// Roles without any row are rare, so those are always read.
func (r Role) IsComplete() bool {
	return r.HasDetails()
}

// SameManagedFields reports whether two records have the same name and description and, if both show
// their rows, the same flags.
func (r Role) SameManagedFields(other Role) bool {
	if r.Name != other.Name || r.Description != other.Description {
		return false
	}
	return r.Rows == nil || other.Rows == nil || maps.Equal(r.FlaggedGrants(), other.FlaggedGrants())
}

// FlaggedGrants returns the grants of the rows that have a flag set.
func (r Role) FlaggedGrants() access.Grants {
	grants := access.Grants{}
	for _, row := range r.Rows {
		if !row.IsBlank() {
			grants[row.Key()] = row.Granted
		}
	}
	return grants
}

// FindRow returns the role's row for a permission.
func (r Role) FindRow(key access.Key) (row Row, exists bool) {
	pkg, name := key.Package(), key.Name()
	for _, row := range r.Rows {
		if row.Package == pkg && row.Name == name {
			return row, true
		}
	}
	return Row{}, false
}

func (r Role) missingField() string {
	if r.ID == 0 {
		return "RoleID"
	}
	for _, row := range r.Rows {
		if row.PermissionID == 0 || row.Package == "" || row.Name == "" {
			return "a row's PermissionID, PackageName or PermissionName"
		}
	}
	return ""
}

// Row is one entry of a role's Permissions array.
type Row struct {
	Package, Name string
	PermissionID  access.ID
	Granted       access.Grant

	// Available has the operations that the permission offers. It is valid only if HasAvailable
	// is true, and is never sent.
	Available    access.Grant
	HasAvailable bool
}

// Key returns the key of the row's permission.
func (r Row) Key() access.Key {
	return access.Key(r.Package + "/" + r.Name)
}

// IsBlank reports whether the row has no flag set.
func (r Row) IsBlank() bool {
	return r.Granted.IsBlank()
}

// OffersNoOperations reports whether the permission is known to have no operations, like
// global/SUPER. The presence of such a row may be what grants the permission.
func (r Row) OffersNoOperations() bool {
	return r.HasAvailable && r.Available.IsBlank()
}

// Rows is a role's Permissions array. It is nil only if the record did not have that property.
type Rows []Row

type sentRow struct {
	PermissionID                                              access.ID
	PackageName, PermissionName                               string
	CreateFlag, ReadFlag, UpdateFlag, DeleteFlag, ExecuteFlag flag
}

type receivedRow struct {
	sentRow
	CreateAvailable, ReadAvailable, UpdateAvailable, DeleteAvailable, ExecuteAvailable *flag
}

// MarshalJSON writes nil as [], because servers differ on what a missing array means.
func (rows Rows) MarshalJSON() ([]byte, error) {
	sent := make([]sentRow, len(rows))
	for i, row := range rows {
		sent[i] = sentRow{
			PermissionID:   row.PermissionID,
			PackageName:    row.Package,
			PermissionName: row.Name,
			CreateFlag:     flag(row.Granted[access.Create]),
			ReadFlag:       flag(row.Granted[access.Read]),
			UpdateFlag:     flag(row.Granted[access.Update]),
			DeleteFlag:     flag(row.Granted[access.Delete]),
			ExecuteFlag:    flag(row.Granted[access.Execute]),
		}
	}
	return json.Marshal(sent)
}

// UnmarshalJSON reads null as an empty array.
func (rows *Rows) UnmarshalJSON(raw []byte) error {
	var received []receivedRow
	if err := json.Unmarshal(raw, &received); err != nil {
		return err
	}
	*rows = make(Rows, len(received))
	for i, r := range received {
		(*rows)[i] = r.toRow()
	}
	return nil
}

func (r receivedRow) toRow() Row {
	row := Row{
		PermissionID: r.PermissionID,
		Package:      r.PackageName,
		Name:         r.PermissionName,
		Granted:      access.Grant{bool(r.CreateFlag), bool(r.ReadFlag), bool(r.UpdateFlag), bool(r.DeleteFlag), bool(r.ExecuteFlag)},
		HasAvailable: true,
	}
	for op, available := range [...]*flag{r.CreateAvailable, r.ReadAvailable, r.UpdateAvailable, r.DeleteAvailable, r.ExecuteAvailable} {
		if available == nil {
			row.HasAvailable = false
		} else {
			row.Available[op] = bool(*available)
		}
	}
	return row
}

// RoleBody is the body that creates or updates a role.
type RoleBody struct {
	Name        string `json:"RoleName"`
	Description string `json:"Description"`
	Rows        Rows   `json:"Permissions"`
}

func (RoleBody) isBody() {}

// Permission is a record of the permission catalogue.
type Permission struct {
	ID          access.ID `json:"PermissionID"`
	Package     string    `json:"PackageName"`
	Name        string    `json:"PermissionName"`
	Description Text      `json:"Description"`
}

// GetID returns the permission's ID.
func (p Permission) GetID() access.ID {
	return p.ID
}

func (p Permission) missingField() string {
	if p.ID == 0 || p.Package == "" || p.Name == "" {
		return "PermissionID, PackageName or PermissionName"
	}
	return ""
}
