package judge

import (
	"slices"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/policy"
	"terraform-provider-unifiedassurance/internal/review/simulate"
)

// situation is someone who is in a group after the apply or during it, with all that they may find there.
type situation struct {
	user access.User
	// from is the group that they are in now.
	from, group access.ID
	states      []simulate.State
	// condition is certain if they certainly end in the group.
	condition simulate.Condition
}

// world has everyone's situations by one plan. It is the same for every rule.
type world struct {
	result *simulate.Result
	states *simulate.States
	roles  map[*access.Role]*policy.Role
	// ofGroups has the states that someone can see who is in a group from the start.
	ofGroups map[access.ID][]simulate.State
	// users has the situations of all users, apart from the possible moves.
	users []situation
	// hasMembers has the groups that someone certainly ends in.
	hasMembers map[access.ID]bool
}

func newWorld(r *simulate.Result) *world {
	w := &world{
		result:     r,
		states:     simulate.NewStates(r),
		roles:      map[*access.Role]*policy.Role{},
		ofGroups:   map[access.ID][]simulate.State{},
		hasMembers: map[access.ID]bool{},
	}
	for _, user := range r.Before.SortedUsers() {
		effect := r.Users[user.ID]
		staying := situation{user: user, from: user.Group, group: user.Group, states: w.statesOf(user.Group), condition: effect.Unsettled}
		destination := r.After.Users[user.ID].Group

		if len(effect.MovedBy) > 0 {
			w.users = append(w.users, situation{user: user, from: user.Group, group: destination, states: w.states.Of(destination, effect.Prerequisites)})
			staying.condition = simulate.Until(effect.MovedBy[0].Address)
		}
		w.users = append(w.users, staying)
		if !r.IsUnsettled(user.ID) {
			w.hasMembers[destination] = true
		}
	}
	return w
}

func (w *world) statesOf(group access.ID) []simulate.State {
	if w.ofGroups[group] == nil {
		w.ofGroups[group] = w.states.Of(group, nil)
	}
	return w.ofGroups[group]
}

// standIns returns a situation for each group that may have no members or, with forEveryGroup, for each group.
func (w *world) standIns(forEveryGroup bool) []situation {
	var situations []situation
	for _, group := range w.result.After.SortedGroups() {
		if forEveryGroup || !w.hasMembers[group.ID] {
			situations = append(situations, situation{from: w.result.Before.Groups[group.ID].ID, group: group.ID, states: w.statesOf(group.ID)})
		}
	}
	return situations
}

// movers returns who may make a move. If that is anyone, it is a stranger who has nothing yet, and
// each user who would bring subgroups along.
func (w *world) movers(move simulate.PossibleMove) []access.User {
	users := []access.User{move.User}
	if move.IsAnyone() {
		users = append(users, slices.DeleteFunc(w.result.Before.SortedUsers(), func(user access.User) bool { return len(user.Subgroups) == 0 })...)
	}
	return users
}

// before returns the person as they are now.
func (w *world) before(s situation) policy.Person {
	state := w.states.Before(s.from)
	return policy.Person{User: s.user, Group: state.Group, Role: w.role(state.Role), Subgroups: w.result.Before.SubgroupsOf(s.user)}
}

// after returns the person as they are in one state of their group.
func (w *world) after(s situation, state simulate.State) policy.Person {
	user := s.user
	user.Group = s.group
	if planned, exists := w.result.After.Users[user.ID]; exists {
		user.Subgroups = planned.Subgroups
	}
	subgroups := w.result.After.SubgroupsOf(user)
	for i, subgroup := range subgroups {
		subgroups[i] = w.states.AtWorst(subgroup)
	}
	return policy.Person{User: user, Group: state.Group, Role: w.role(state.Role), Subgroups: subgroups}
}

func (w *world) role(role *access.Role) *policy.Role {
	if role != nil && w.roles[role] == nil {
		w.roles[role] = policy.NewRole(*role, w.result.Before)
	}
	return w.roles[role]
}
