package sandbox

import (
	"net/http"
	"slices"
	"strconv"

	"terraform-provider-unifiedassurance/internal/dialects"
)

// The collections' paths.
const (
	RolesPath       = "/api/AAA/Roles"
	PermissionsPath = "/api/AAA/Permissions"
	UserGroupsPath  = "/api/AAA/UserGroups"
	UsersPath       = "/api/AAA/Users"
)

// RolePath is the path of one role.
func RolePath(id int) string { return RolesPath + "/" + strconv.Itoa(id) }

// GroupPath is the path of one user group.
func GroupPath(id int) string { return UserGroupsPath + "/" + strconv.Itoa(id) }

func (s *Sandbox) newRoutes() *http.ServeMux {
	mux := http.NewServeMux()
	handlers := map[string]func(*http.Request) response{
		"GET " + RolesPath:                          s.listRoles,
		"GET " + RolesPath + "/readForSelect":       s.listRoles,
		"POST " + RolesPath:                         s.createRole,
		"GET " + RolesPath + "/{id}":                withRecord(s, s.roles, s.readRole),
		"PUT " + RolesPath + "/{id}":                withRecord(s, s.roles, s.updateRole),
		"DELETE " + RolesPath + "/{id}":             withRecord(s, s.roles, s.deleteRole),
		"GET " + PermissionsPath:                    s.listPermissions,
		"GET " + PermissionsPath + "/readForSelect": s.listPermissions,
		"GET " + PermissionsPath + "/{id}":          s.readPermission,
		"GET " + UserGroupsPath:                     s.listGroups,
		"POST " + UserGroupsPath:                    s.createGroup,
		"GET " + UserGroupsPath + "/{id}":           withRecord(s, s.groups, s.readGroup),
		"PUT " + UserGroupsPath + "/{id}":           withRecord(s, s.groups, s.writeGroup),
		"GET " + UsersPath:                          s.listUsers,
	}
	if !s.options.Dialect.Has(dialects.GroupDeleteMissing) {
		handlers["DELETE "+UserGroupsPath+"/{id}"] = withRecord(s, s.groups, s.deleteGroup)
	}
	if !s.options.Dialect.Has(dialects.PropertyListMissing) {
		handlers["GET "+PropertiesPath] = s.listProperties
	}
	for pattern, handle := range handlers {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			s.mu.Lock()
			reply := handle(r)
			s.mu.Unlock()
			reply.send(w)
		})
	}
	return mux
}

// withRecord passes the record that the path names to a handler, or answers that there is no such record.
func withRecord[T any](s *Sandbox, from *table[T], handle func(*http.Request, T) response) func(*http.Request) response {
	return func(r *http.Request) response {
		id, _ := strconv.Atoi(r.PathValue("id"))
		record, exists := from.seenBy(r)[id]
		if exists {
			return handle(r, record)
		}

		dialect := s.options.Dialect
		switch {
		case dialect.Has(dialects.UnknownIDEmpty):
			return success[roleRecord](s, "Loaded 0 entries", 0)
		case dialect.Has(dialects.UnknownID200):
			return response{status: http.StatusOK, Message: "<b>No such record</b>", Data: []roleRecord{}}
		case dialect.Has(dialects.UnknownID500):
			return failure(http.StatusInternalServerError, "No such record")
		}
		return failure(http.StatusNotFound, "No such record")
	}
}

func (s *Sandbox) readRole(_ *http.Request, role Role) response {
	return success(s, "Loaded 1 entries", 1, s.wholeRecord(role))
}

func (s *Sandbox) deleteRole(_ *http.Request, role Role) response {
	s.roles.remember(role.ID)
	delete(s.roles.now, role.ID)
	return success[roleRecord](s, "Deleted record", 0)
}

func (s *Sandbox) readPermission(r *http.Request) response {
	at := slices.IndexFunc(s.catalogue, func(p permission) bool { return strconv.Itoa(p.id) == r.PathValue("id") })
	if at < 0 {
		return failure(http.StatusNotFound, "No such record")
	}
	return success(s, "Loaded 1 entries", 1, s.permissionRecord(s.catalogue[at]))
}

func (s *Sandbox) listRoles(r *http.Request) response {
	return list(s, r, byID(s.roles.seenBy(r)), s.listedRecord, columns[Role]{
		"RoleID":      func(role Role) string { return strconv.Itoa(role.ID) },
		"RoleName":    func(role Role) string { return role.Name },
		"Description": func(role Role) string { return role.Description },
	})
}

func (s *Sandbox) listPermissions(r *http.Request) response {
	return list(s, r, slices.Clone(s.catalogue), s.permissionRecord, columns[permission]{
		"PermissionID":   func(p permission) string { return strconv.Itoa(p.id) },
		"PackageName":    func(p permission) string { return p.pkg },
		"PermissionName": func(p permission) string { return p.name },
		"Description":    func(p permission) string { return p.description },
	})
}
