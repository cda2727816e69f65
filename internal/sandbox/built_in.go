package sandbox

import "fmt"

// OperatorsGroup is the ID of the built-in user group Operators.
const OperatorsGroup = 3

type permission struct {
	id                     int
	pkg, name, description string
	// offers has a letter of "crudx" for each available operation.
	offers string
}

func (p permission) key() string { return p.pkg + "/" + p.name }

// ExtraKey is the key of an extra permission, counted from zero. Each offers every operation.
func ExtraKey(n int) string { return fmt.Sprintf("extra/Permission%04d", n) }

// newCatalogue returns the permissions, sorted by ID. Oracle's reference gives the IDs of the first five,
// the operations of the first four, and every key except AAA/UserGroups and AAA/Users. The rest is made up.
func newCatalogue(extra int) []permission {
	catalogue := []permission{
		{10001, "global", "SUPER", "View and change the items of other owners", ""},
		{12001, "AAA", "AuthTypes", "Ways to sign in", "ru"},
		{12002, "AAA", "Permissions", "The permission catalogue", "r"},
		{12003, "AAA", "Preferences", "User preferences", "crud"},
		{12004, "AAA", "Roles", "Roles", "crud"},
		{90001, "global", "PUBLISHER", "Publish items to other users", ""},
		{90002, "AAA", "Tenant", "Tenants", "crud"},
		{90003, "AAA", "UserGroups", "User groups", "crud"},
		{90004, "device", "Devices", "Devices", "crudx"},
		{90005, "device", "Zones", "Device zones", "crud"},
		{90006, "deviceNavigation", "Devices", "The device pane", "r"},
		{90007, "navigation", "Bookmarks", "Bookmarks", "crud"},
		{90008, "navigation", "Configuration", "The configuration menu", "r"},
		{90009, "vision", "Admin", "Administer Vision", "r"},
		{90010, "vision", "Operator", "Operate Vision", "r"},
		{90011, "vision", "Viewer", "View Vision", "r"},
		{90012, "vision", "Api", "The Vision API", "crud"},
		{90013, "vision", "Menus", "Vision menus", "crud"},
		{90014, "vision", "Tool", "Vision tools", "rx"},
		{90015, "AAA", "Users", "Users", "crud"},
	}
	for n := range extra {
		catalogue = append(catalogue, permission{100000 + n, "extra", ExtraKey(n)[len("extra/"):], "Made up to fill the catalogue", operationLetters})
	}
	return catalogue
}

func (s *Sandbox) addStock() {
	administrator := s.SaveRole(Role{Name: "Administrator", Description: "Full access", Grants: s.Offers()})
	s.SaveRole(Role{Name: "Anonymous", Description: "Users who are not signed in", Grants: Grants{"navigation/Bookmarks": "r"}})
	api := s.SaveRole(Role{Name: "API", Description: "Access for scripts", Grants: Grants{
		"AAA/Permissions": "r", "AAA/Roles": "cru", "AAA/UserGroups": "r", "device/Devices": "cru",
	}})
	operator := s.SaveRole(Role{Name: "Operator", Description: "Day-to-day monitoring", Grants: Grants{
		"device/Devices": "r", "device/Zones": "r", "navigation/Bookmarks": "crud", "vision/Operator": "r",
	}})
	s.SaveRole(Role{Name: "Publisher", Description: "Shares items with others", Grants: Grants{"global/PUBLISHER": "", "navigation/Bookmarks": "cru"}})
	s.SaveUser(User{Username: "Administrator", FullName: "The administrator", Group: s.AddGroup("Administrators", administrator)})
	s.SaveUser(User{Username: Username, FullName: "Scripts", Group: s.AddGroup("API Users", api)})
	s.SaveUser(User{Username: "operator", FullName: "The operator on duty", Group: s.AddGroup("Operators", operator)})
}
