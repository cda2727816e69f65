package api

import (
	"encoding/json"
	"maps"
)

// Role is a role record.
type Role struct {
	ID          ID   `json:"RoleID"`
	Name        Text `json:"RoleName"`
	Description Text `json:"Description"`
	Rows        Rows `json:"Permissions"`
}

// Key is the ID.
func (r Role) Key() ID { return r.ID }

// Label is the name.
func (r Role) Label() string { return string(r.Name) }

// HasContents is false for a listed role that must be read, since some servers list every role without rows.
func (r Role) HasContents() bool { return len(r.Rows) > 0 }

// Agrees compares the text and the flags.
func (r Role) Agrees(other Role) bool {
	return r.Name == other.Name && r.Description == other.Description && maps.Equal(r.flags(), other.flags())
}

func (r Role) flags() map[ID]Flags {
	flags := map[ID]Flags{}
	for _, row := range r.Rows {
		if row.Granted != (Flags{}) {
			flags[row.PermissionID] = row.Granted
		}
	}
	return flags
}

func (r Role) missing() string {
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

// Flags holds create, read, update, delete and execute, in that order.
type Flags [5]bool

// Row is one permission in a role.
type Row struct {
	Package, Name string
	PermissionID  ID
	Granted       Flags
	// Available means something only if HasAvailable. Neither is ever sent.
	Available    Flags
	HasAvailable bool
}

// Rows is nil only if the record had no Permissions property.
type Rows []Row

type sentRow struct {
	PermissionID                                              ID
	PackageName, PermissionName                               string
	CreateFlag, ReadFlag, UpdateFlag, DeleteFlag, ExecuteFlag flag
}

type receivedRow struct {
	sentRow
	CreateAvailable, ReadAvailable, UpdateAvailable, DeleteAvailable, ExecuteAvailable *flag
}

// MarshalJSON writes no rows as [], because a missing array means different things to different servers.
func (rows Rows) MarshalJSON() ([]byte, error) {
	sent := make([]sentRow, len(rows))
	for i, row := range rows {
		g := row.Granted
		sent[i] = sentRow{row.PermissionID, row.Package, row.Name, flag(g[0]), flag(g[1]), flag(g[2]), flag(g[3]), flag(g[4])}
	}
	return json.Marshal(sent)
}

// UnmarshalJSON reads null as no rows.
func (rows *Rows) UnmarshalJSON(raw []byte) error {
	var received []receivedRow
	if err := json.Unmarshal(raw, &received); err != nil {
		return err
	}
	*rows = make(Rows, len(received))
	for i, r := range received {
		row := Row{
			PermissionID: r.PermissionID, Package: r.PackageName, Name: r.PermissionName,
			Granted:      Flags{bool(r.CreateFlag), bool(r.ReadFlag), bool(r.UpdateFlag), bool(r.DeleteFlag), bool(r.ExecuteFlag)},
			HasAvailable: true,
		}
		for op, available := range [...]*flag{r.CreateAvailable, r.ReadAvailable, r.UpdateAvailable, r.DeleteAvailable, r.ExecuteAvailable} {
			row.HasAvailable = row.HasAvailable && available != nil
			row.Available[op] = available != nil && bool(*available)
		}
		(*rows)[i] = row
	}
	return nil
}

// RoleWrite is the body of a create or an update.
type RoleWrite struct {
	Name        string `json:"RoleName"`
	Description string `json:"Description"`
	Rows        Rows   `json:"Permissions"`
}

func (RoleWrite) isWrite() {}

// Permission is a catalogue record.
type Permission struct {
	ID          ID     `json:"PermissionID"`
	Package     string `json:"PackageName"`
	Name        string `json:"PermissionName"`
	Description Text   `json:"Description"`
}

// Key is the ID.
func (p Permission) Key() ID { return p.ID }

func (p Permission) missing() string {
	if p.ID == 0 || p.Package == "" || p.Name == "" {
		return "PermissionID, PackageName or PermissionName"
	}
	return ""
}
