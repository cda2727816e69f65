package sandbox

import "slices"

// Group is a user group as the sandbox stores it. Its members are the users that name it.
type Group struct {
	ID     int
	Name   string
	RoleID int
	// Properties and Preferences are JSON arrays of objects, with sorted keys, or "" if there are none.
	Properties, Preferences string
	// Note stands for a field that Oracle's reference does not document. Replies omit it if it is empty.
	Note string
}

// User is an account.
type User struct {
	ID                 int
	Username, FullName string
	Disabled           bool
	// Group is zero for a user whom a write has left without one.
	Group     int
	Subgroups []int
}

// UserPassword is in every user record, so that tests can check that it never leaks.
const UserPassword = "users-own-secret"

// SaveGroup stores a group without validating it, and returns its ID. A group without an ID is new.
func (s *Sandbox) SaveGroup(group Group) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	group.ID = s.groups.claim(group.ID)
	s.groups.now[group.ID] = group
	return group.ID
}

// AddGroup makes a user group that holds a role, and returns its ID.
func (s *Sandbox) AddGroup(name string, roleID int) int {
	return s.SaveGroup(Group{Name: name, RoleID: roleID})
}

// RemoveGroup deletes a group, even one that has members.
func (s *Sandbox) RemoveGroup(id int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.groups.now, id)
}

// Groups returns every group, by ID.
func (s *Sandbox) Groups() []Group {
	s.mu.Lock()
	defer s.mu.Unlock()
	return byID(s.groups.now)
}

// SaveUser stores a user, and returns its ID. A user without an ID is new.
func (s *Sandbox) SaveUser(user User) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if user.ID == 0 {
		user.ID = s.lastUserID + 1
	}
	s.lastUserID = max(s.lastUserID, user.ID)
	at, exists := s.userAt(user.ID)
	if exists {
		s.users[at] = user
	} else {
		s.users = slices.Insert(s.users, at, user)
	}
	return user.ID
}

// RemoveUser deletes a user.
func (s *Sandbox) RemoveUser(id int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.users = slices.DeleteFunc(s.users, func(u User) bool { return u.ID == id })
}

func (s *Sandbox) userAt(id int) (at int, exists bool) {
	return slices.BinarySearchFunc(s.users, id, func(u User, id int) int { return u.ID - id })
}

// Users returns every user, by ID.
func (s *Sandbox) Users() []User {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.users)
}

func (s *Sandbox) members(groupID int) (members []User) {
	for _, user := range s.users {
		if user.Group == groupID {
			members = append(members, user)
		}
	}
	return members
}
