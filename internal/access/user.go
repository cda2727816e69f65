package access

import (
	"cmp"
	"errors"
	"maps"
	"slices"
)

// User is an account on the server. The provider reads users and never writes them.
type User struct {
	ID       ID
	Username string
	FullName string
	// Enabled is nil if the provider cannot read the account's status.
	Enabled *bool
	// Group is the primary group. It is zero if the user has none or the provider cannot read it.
	Group ID
	// Subgroups is nil if the provider cannot read them.
	Subgroups []ID
	// HasUnreadableSubgroups means that the record has subgroups in a shape that the provider does not know.
	// It is false if the record has none at all, as on a server that is too old for subgroups.
	HasUnreadableSubgroups bool
}

// IsDisabled reports whether the account is known to be disabled.
func (u User) IsDisabled() bool {
	return u.Enabled != nil && !*u.Enabled
}

// CompareUsers orders users by username, and then by ID.
func CompareUsers(a, b User) int {
	return cmp.Or(cmp.Compare(a.Username, b.Username), cmp.Compare(a.ID, b.ID))
}

// UserIndex finds users by username. It groups them by the result of FoldName.
type UserIndex map[string][]User

// NewUserIndex indexes the given users.
func NewUserIndex(users []User) UserIndex {
	index := make(UserIndex, len(users))
	for _, user := range users {
		folded := FoldName(user.Username)
		index[folded] = append(index[folded], user)
	}
	return index
}

// Matches returns the users with exactly this username or, if there are none, those whose name differs
// from it in letter case.
func (index UserIndex) Matches(username string) []User {
	candidates := index[FoldName(username)]
	exact := slices.DeleteFunc(slices.Clone(candidates), func(user User) bool { return !SameText(user.Username, username) })
	if len(exact) == 0 {
		return candidates
	}
	return exact
}

// FindNamed returns the one user that Matches gives. Otherwise it returns a problem. Finding a name to
// suggest takes a pass over all users.
func (index UserIndex) FindNamed(username string) (User, error) {
	matches := index.Matches(username)
	switch len(matches) {
	case 1:
		return matches[0], nil
	case 0:
		everyone := slices.Concat(slices.Collect(maps.Values(index))...)
		problem := Problemf("User not found", "The server has no user named %q.%s", username, Suggest(username, usernames(everyone)))
		problem.Sentinel = ErrNameNotFound
		return User{}, problem.OnField(FieldUsername)
	default:
		return User{}, Problemf("Ambiguous username", "%q matches the users %s. Write the name exactly.",
			username, JoinQuoted(usernames(matches))).OnField(FieldUsername)
	}
}

// Find is FindNamed for a username in a configuration. It adds the advice that applies there.
func (index UserIndex) Find(username string) (User, error) {
	user, err := index.FindNamed(username)
	problem, isProblem := errors.AsType[*Problem](err)
	if isProblem && errors.Is(err, ErrNameNotFound) {
		problem.Detail += "\nThe provider never creates a user. " + UserKind.ListHint() + " " + RetiredHint
	}
	return user, err
}

func usernames(users []User) []string {
	names := make([]string, len(users))
	for i, user := range users {
		names[i] = user.Username
	}
	return names
}

// IsAccount reports whether someone who signs in as account is the user with this username.
// As everywhere, an exact match wins over one in another letter case.
func (index UserIndex) IsAccount(account, username string) bool {
	if account == "" || FoldName(account) != FoldName(username) {
		return false
	}
	hasExactMatch := slices.ContainsFunc(index[FoldName(account)], func(user User) bool { return SameText(user.Username, account) })
	return !hasExactMatch || SameText(account, username)
}
