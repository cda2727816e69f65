package prose_test

import (
	"fmt"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/prose"
)

func TestText_HidesOnlyTheMarkedRecord(t *testing.T) {
	group, role := access.Group{ID: 1, Name: "100% *"}, access.Role{ID: 1, Name: "100% *"}
	text := prose.Sentence("%s holds %s, by %s.", prose.Group(group), prose.Role(role), prose.Code("a.b"))

	hidden := text.Hide(prose.Sources{prose.NameOf(access.GroupKind, 1): true})

	testbed.Equal(t, "plain", hidden.Plain(), `"(sensitive)" holds "100% *", by a.b.`)
	testbed.Equal(t, "the original in Markdown", text.Markdown(), "`100% *` holds `100% *`, by `a.b`.")
}

func TestList_CutsALongListShortAndCountsTheRest(t *testing.T) {
	var names []string
	for n := range 500 {
		names = append(names, fmt.Sprint("user", n))
	}

	text := prose.ListOf(names, prose.Name).Plain()

	testbed.Says(t, text, `"user19" and 480 more`)
	testbed.Omits(t, text, "user20")
}

func TestCodeSpan_ShowsWhatABrowserWouldHide(t *testing.T) {
	for name, want := range map[string]string{
		"Day shift":  "`Day shift`",
		" Admins ":   "`\\u0020Admins\\u0020`",
		"Day  shift": "`Day \\u0020shift`",
		"a`b\n":      "`a\\u0060b\\u000a`",
	} {
		testbed.Equal(t, name, prose.CodeSpan(name), want)
	}
}
