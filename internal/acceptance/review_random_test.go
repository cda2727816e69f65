package acceptance

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// randomConfig has some of three roles, their groups, a single grant and members.
func randomConfig(random *rand.Rand) (blocks []string) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	roleIDs, groupIDs := []string{"2"}, []string{"1"}
	for _, label := range []string{"a", "b", "c"} {
		if random.IntN(5) > 0 {
			blocks = append(blocks, role(label, pick(label, label, label, label+"2", label+"2", label+"2", label+"3", "Taken"+label), pick("", readDevices, `"AAA/Roles" = { read = true, update = true }`, `"AAA/Tenant" = {}`)))
			roleIDs = append(roleIDs, "unifiedassurance_role."+label+".id")
		}
	}
	for _, label := range []string{"g", "h"} {
		if random.IntN(5) > 0 {
			blocks = append(blocks, block("user_group", label, fmt.Sprintf("name = %q\nrole_id = %s\n%s", label, pick(roleIDs...),
				pick("", "properties = {}", "properties = { RestrictiveDeviceGroupID = 4 }"))))
			groupIDs = append(groupIDs, "unifiedassurance_user_group."+label+".id")
		}
	}
	if random.IntN(3) > 0 {
		blocks = append(blocks, singleGrant(pick("s", "t"), pick("2", "4"), "AAA/Preferences", pick("read = true", "update = true")))
	}
	for _, username := range []string{"ana", "bo"} {
		if random.IntN(4) > 0 {
			blocks = append(blocks, members(username, pick(groupIDs...), username))
		}
	}
	return blocks
}

// accessOf lists what each user and each group has, one fact to a line, straight from the sandbox.
func accessOf(bed *testbed.Bed) map[string]bool {
	facts, byID := map[string]bool{}, map[int]sandbox.Role{}
	for _, role := range bed.Roles() {
		byID[role.ID] = role
	}
	for _, group := range bed.Groups() {
		subjects := []string{"group " + group.Name}
		for _, user := range bed.Users() {
			if user.Group == group.ID {
				subjects = append(subjects, user.Username)
			}
		}
		for _, subject := range subjects {
			for key, grant := range testbed.Grants(bed.Effective(byID[group.RoleID].Grants)) {
				facts[fmt.Sprint(subject, " ", key)] = grant.IsBlank()
				for _, op := range grant.Operations() {
					facts[fmt.Sprint(subject, " ", key, " ", op)] = true
				}
			}
			for name, value := range group.Restrictions() {
				facts[subject+" "+name+"="+value] = true
			}
		}
	}
	maps.DeleteFunc(facts, func(_ string, holds bool) bool { return !holds })
	return facts
}

// predict makes a change to the facts.
func predict(facts map[string]bool, c review.Change) {
	subjects := slices.Clone(c.Users)
	if c.FromGroup == nil || c.ToGroup == nil || *c.FromGroup == *c.ToGroup {
		subjects = append(subjects, "group "+*cmp.Or(c.ToGroup, c.FromGroup))
	}
	for _, subject := range subjects {
		for holds, grants := range map[bool]map[string][]string{true: c.Gains, false: c.Loses} {
			for key, operations := range grants {
				facts[subject+" "+key] = holds && len(operations) == 0
				for _, op := range operations {
					facts[subject+" "+key+" "+op] = holds
				}
			}
		}
		for name, change := range c.Properties {
			facts[subject+" "+name+"="+*cmp.Or(change.Before, new(""))] = false
			facts[subject+" "+name+"="+*cmp.Or(change.After, new(""))] = change.After != nil
		}
	}
	maps.DeleteFunc(facts, func(_ string, holds bool) bool { return !holds })
}

var reviewSeeds = flag.Int("review-seeds", 6, "how many random servers TestReviewPredictsTheApply tries")

func TestReviewPredictsTheApply(t *testing.T) {
	t.Parallel()
	for seed := range *reviewSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p, random := newProject(t), rand.New(rand.NewPCG(uint64(seed), 1))
			p.addUsers("ana", "bo")
			p.Save(sandbox.Role{Name: "Takenc"})
			for round := range 4 {
				if groups := p.Groups(); random.IntN(3) == 0 {
					p.SaveUser(sandbox.User{Username: fmt.Sprint("outsider", round), Group: groups[len(groups)-1].ID})
				}
				blocks := randomConfig(random)
				report, want := p.report(p.configure(blocks...).planJSON()), accessOf(p.Bed)
				for _, change := range report.Changes {
					predict(want, change)
				}
				t.Logf("round %d:\n%s\n%s", round, strings.Join(blocks, ""), report.Markdown())
				testbed.Equal(t, "unknown", len(report.Unknown), 0)
				output := p.exits(min(len(report.Refusals), 1), "apply", "saved")
				testbed.Equal(t, "errors in "+output.text, strings.Count(output.text, "Error: "), len(report.Refusals))
				testbed.Equal(t, "access", accessOf(p.Bed), want)
			}
		})
	}
}
