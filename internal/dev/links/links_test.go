package main

import (
	"testing"
	"testing/fstest"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
)

func TestCheckAll_FindsBrokenLinks(t *testing.T) {
	faults, err := checkAll(fstest.MapFS{
		"README.md":     {Data: []byte("| a |\n|---|\n| [ok](docs/guides/a.md#the-check--write-flag) [b](docs/b.md) |\n\n`[code](no.md)` [web](https://example.com/x)")},
		"docs/index.md": {Data: []byte("# Top\n[ok](#top) [a](guides/a.md)")},
		"docs/guides/a.md": {Data: []byte("---\ntitle: x\n---\n## The `check -write` flag!\n<a id=\"nested\"></a>\n\n" +
			"[ok](#nested) [ok](../index.md#top) [c][ref] [d](../../README.md)\n\n```\n# comment\n```\n\n[ref]: #comment")},
	})
	testbed.Must(t, err)
	testbed.Equal(t, "faults", faults, []string{
		"README.md: the link docs/b.md leads to no file",
		"docs/guides/a.md: the link #comment leads to no heading",
		"docs/guides/a.md: the link ../../README.md leaves docs/, which is all that a registry serves",
		"docs/index.md: the link guides/a.md is relative, which fails on the registry's overview; name the page without a link",
	})
}
