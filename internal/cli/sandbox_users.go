package cli

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// sandboxUsers has the users that the sandbox command's flags ask for.
type sandboxUsers struct {
	enabled, disabled []string
	subgroups         []subgroupFlag
}

type subgroupFlag struct {
	username, group string
}

func (u *sandboxUsers) addFlags(flags *flag.FlagSet) {
	appendEach := func(usernames *[]string) func(string) error {
		return func(text string) error {
			*usernames = append(*usernames, strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })...)
			return nil
		}
	}
	flags.Func("users", "add users with these comma-separated `usernames` to the group Operators", appendEach(&u.enabled))
	flags.Func("disabled-users", "like -users, but these `usernames` are disabled", appendEach(&u.disabled))
	flags.Func("subgroup", "give a user a subgroup, written as `USERNAME=GROUP`; a new user is added as with -users; you can repeat this flag", func(text string) error {
		username, group, _ := strings.Cut(text, "=")
		if username == "" || group == "" {
			return errors.New("write it as USERNAME=GROUP, such as ana=Administrators")
		}
		u.subgroups = append(u.subgroups, subgroupFlag{username: username, group: group})
		return nil
	})
}

func (u *sandboxUsers) addTo(box *sandbox.Sandbox) error {
	users := map[string]sandbox.User{}
	for _, user := range box.Users() {
		users[user.Username] = user
	}
	edit := func(username string, change func(*sandbox.User)) {
		user, exists := users[username]
		if !exists {
			user = sandbox.User{Username: username, Group: sandbox.OperatorsGroup}
		}
		change(&user)
		user.ID = box.SaveUser(user)
		users[username] = user
	}

	for _, username := range u.enabled {
		edit(username, func(*sandbox.User) {})
	}
	for _, username := range u.disabled {
		edit(username, func(user *sandbox.User) { user.Disabled = true })
	}

	groups := box.Groups()
	var groupNames []string
	for _, group := range groups {
		groupNames = append(groupNames, group.Name)
	}
	for _, subgroup := range u.subgroups {
		position := slices.Index(groupNames, subgroup.group)
		if position < 0 {
			return usageError{fmt.Errorf("-subgroup: the sandbox has no group %q; it has %s", subgroup.group, access.JoinQuoted(groupNames))}
		}
		edit(subgroup.username, func(user *sandbox.User) { user.Subgroups = append(user.Subgroups, groups[position].ID) })
	}
	return nil
}
