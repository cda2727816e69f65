package access

import "slices"

// User is an account.
type User struct {
	ID                 ID
	Username, FullName string
	// Enabled is nil if it cannot be read.
	Enabled *bool
	// Group is zero for a user who is in none, or whose group cannot be read.
	Group ID
	// Subgroups is nil if they cannot be read.
	Subgroups []ID
}

// FindUser prefers an exact match to the only match in another letter case. Only the candidates can match.
func FindUser(username string, candidates []User, allNames func() []string) (User, error) {
	matches := slices.DeleteFunc(slices.Clone(candidates), func(u User) bool { return !SameText(u.Username, username) })
	if len(matches) == 0 {
		matches = candidates
	}
	switch len(matches) {
	case 1:
		return matches[0], nil
	case 0:
		return User{}, Problemf("User not found", "The server has no user named %q.%s\nThe provider never creates a user. %s %s",
			username, Suggest(username, allNames()), UserKind.SeeList(), IfRetired).On(FieldUsername)
	}
	var names []string
	for _, user := range matches {
		names = append(names, user.Username)
	}
	return User{}, Problemf("Ambiguous username", "%q matches the users %s. Write the name exactly.", username, JoinQuoted(names)).On(FieldUsername)
}
