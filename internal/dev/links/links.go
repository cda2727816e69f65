package main

import (
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// overview is served by the Terraform registry at .../docs, with no final slash, so a relative link leads nowhere.
const overview = "docs/index.md"

var (
	frontMatter = regexp.MustCompile(`(?s)\A---\n.*?\n---\n`)
	htmlAnchor  = regexp.MustCompile(`<a id="([^"]+)"`)
	notInSlug   = regexp.MustCompile(`[^\pL\pN _-]`)
)

type page struct{ links, anchors []string }

func readPage(files fs.FS, name string) (p page, err error) {
	source, err := fs.ReadFile(files, name)
	if err != nil {
		return p, err
	}
	source = frontMatter.ReplaceAll(source, nil)
	for _, match := range htmlAnchor.FindAllSubmatch(source, -1) {
		p.anchors = append(p.anchors, string(match[1]))
	}
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	return p, ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Link:
			p.links = append(p.links, string(node.Destination))
		case *ast.Image:
			p.links = append(p.links, string(node.Destination))
		case *ast.Heading:
			words := notInSlug.ReplaceAllString(strings.ToLower(string(node.Lines().Value(source))), "")
			p.anchors = append(p.anchors, strings.ReplaceAll(words, " ", "-"))
		}
		return ast.WalkContinue, nil
	})
}

// checkAll returns a line for each broken link in the README, the manual and the maintainers' pages.
func checkAll(files fs.FS) (faults []string, err error) {
	var names []string
	for _, pattern := range []string{"*.md", "docs/*/*.md", "docs/*.md", "contributing/*.md"} {
		matches, err := fs.Glob(files, pattern)
		if err != nil {
			return nil, err
		}
		names = append(names, matches...)
	}

	for _, name := range names {
		p, err := readPage(files, name)
		if err != nil {
			return faults, err
		}
		for _, link := range p.links {
			why := faultOf(files, name, link)
			if why != "" {
				faults = append(faults, fmt.Sprintf("%s: the link %s %s", name, link, why))
			}
		}
	}
	return faults, nil
}

// faultOf says why a link is broken, or returns "".
func faultOf(files fs.FS, from, link string) string {
	parsed, err := url.Parse(link)
	switch {
	case err != nil:
		return "is not a URL"
	case parsed.IsAbs():
		return ""
	case parsed.Path != "" && from == overview:
		return "is relative, which fails on the registry's overview; name the page without a link"
	}
	target := from
	if parsed.Path != "" {
		target = path.Join(path.Dir(from), parsed.Path)
	}
	if _, err := fs.Stat(files, target); err != nil {
		return "leads to no file"
	}
	if strings.HasPrefix(from, "docs/") && !strings.HasPrefix(target, "docs/") {
		return "leaves docs/, which is all that a registry serves"
	}
	if parsed.Fragment == "" {
		return ""
	}
	targetPage, err := readPage(files, target)
	if err != nil || !slices.Contains(targetPage.anchors, parsed.Fragment) {
		return "leads to no heading"
	}
	return ""
}
