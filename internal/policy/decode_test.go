package policy_test

import (
	"testing"
	"time"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/policy"
)

func TestDecode_RefusesWhateverCouldSwitchARuleOff(t *testing.T) {
	rule := func(fields string) string { return "rules:\n  - name: R\n    " + fields }
	for text, want := range map[string][]string{
		"# nothing":                   {"no rules"},
		"rules:":                      {"no rules"},
		"rule: []":                    {`Did you mean "rules"`},
		"rules: []\nrules: []":        {"line 2"},
		"max_users_losing_access:":    {"whole number"},
		"max_users_losing_access: -1": {"whole number"},
		"rules: [{ forbid: [a/B] }]":  {"needs a name"},

		rule("forbids: [a/B]"):                                {"line 3", `Did you mean "forbid"`, "forbids nothing"},
		rule("forbid:"):                                       {"needs a forbid"},
		rule("forbid: []"):                                    {"lists no permission"},
		rule("forbid: a/B"):                                   {"must be a list"},
		rule("forbid: [a/B: update]"):                         {"must be text"},
		rule("forbid: [a/B:updte]"):                           {`Did you mean "update"`},
		rule("forbid: [Roles]"):                               {"package/Name"},
		rule("require_restriction:"):                          {"needs a require_restriction"},
		rule("forbid: [a/B]\n    forbid_together: [a/C]"):     {"only one of them"},
		rule("forbid: [a/B]\n  - { name: R, forbid: [a/C] }"): {"line 4", "a name of its own"},

		rule("forbid: [a/B]\n    only_groups: []"):                                  {"needs the names of groups"},
		rule("forbid: [a/B]\n    only_groups:"):                                     {"needs the names of groups"},
		rule("forbid: [a/B]\n    except:\n      # old\u2028      - { user: lark }"): {"line 5", "U+2028"},
		rule("forbid: [a/B]\n    except: [ana]"):                                    {"must be a map"},
		rule("forbid: [a/B]\n    except: [{ reason: x }]"):                          {"one user or one group"},
		rule("forbid: [a/B]\n    except: [{ user: ana, group: G }]"):                {"one user or one group"},
		rule("forbid: [a/B]\n    except: [{ user: ana, untl: 2027-01-31 }]"):        {`Did you mean "until"`},
		rule("forbid: [a/B]\n    except: [{ user: ana, until: }]"):                  {"year-month-day"},
		rule("forbid: [a/B]\n    except: [{ user: ana, until: 2027-02-30 }]"):       {"year-month-day"},
	} {
		t.Run(text, func(t *testing.T) {
			_, err := policy.Decode(text)

			testbed.Fails(t, err, want...)
		})
	}
}

func TestExceptionLine_IsReadBackAsTheSameName(t *testing.T) {
	for _, username := range []string{"ana", "007", "null", "a, b: }", "#x", "李\u00a0四", "two\nlines"} {
		breach := policy.Breach{}
		breach.Person.User.Username = username

		rules, err := policy.Decode("rules:\n- name: R\n  forbid: [a/B]\n  except:\n  " + breach.ExceptionLine().Plain())
		testbed.Must(t, err)

		server := access.Snapshot{
			Roles:  map[access.ID]access.Role{1: {ID: 1, Grants: access.Grants{"a/B": {}}}},
			Groups: map[access.ID]access.Group{1: {ID: 1, Name: "G", RoleID: 1}},
			Users:  map[access.ID]access.User{1: {ID: 1, Username: username, Group: 1}},
		}
		checker, err := policy.NewChecker(rules, server, policy.Planned{}, time.Now())
		testbed.Must(t, err)
		testbed.Equal(t, "exceptions for "+username, len(checker.Judge(checker.Rules[0], policy.People(server)[0]).Excusing), 1)
	}
}
