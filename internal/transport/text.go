package transport

import (
	"encoding/json"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"
)

const (
	maxTextRunes = 400
	maxTextBytes = 64 << 10
	// Hiding anything shorter would wreck ordinary words, and give the secret away by doing so.
	minSecretBytes = 4
	redacted       = "[redacted]"
)

var (
	terminalEscape = regexp.MustCompile(`\x1b\[[0-9;?]*[ -/]*[@-~]`)
	// A reply that is not understood may still be a user's record.
	passwordField       = regexp.MustCompile(`(Repeat)?Password\\*["']?\s*[:=].*`)
	authorizationHeader = regexp.MustCompile(`(?i)authorization"?\s*[:=]\s*[\["]*(basic\s+\S+|` + regexp.QuoteMeta(redacted[1:]) + `)`)
)

// cleaner makes text from the server fit to show in a terminal or a CI log.
type cleaner struct{ secrets *strings.Replacer }

// newCleaner hides the secrets, in the spellings that an error page would echo.
func newCleaner(secrets ...string) cleaner {
	var pairs []string
	// Longest first, since one secret may begin with another.
	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) })
	for _, secret := range secrets {
		secret = strings.TrimSpace(secret)
		if len(secret) < minSecretBytes {
			continue
		}
		quoted, _ := json.Marshal(secret) // a string always marshals
		inJSON := string(quoted[1 : len(quoted)-1])
		for _, spelling := range []string{secret, url.QueryEscape(secret), url.PathEscape(secret), inJSON, strings.ReplaceAll(inJSON, "/", `\/`)} {
			pairs = append(pairs, spelling, redacted)
		}
	}
	return cleaner{strings.NewReplacer(pairs...)}
}

// clean gives one short line, without markup, control characters or secrets.
func (c cleaner) clean(text string) string {
	// Secrets go twice: tidying the text can break one up, and can also put one together.
	text = c.secrets.Replace(text[:min(len(text), maxTextBytes)])
	text = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, terminalEscape.ReplaceAllString(stripTags(text), ""))
	text = c.secrets.Replace(strings.Join(strings.Fields(text), " "))
	text = passwordField.ReplaceAllString(authorizationHeader.ReplaceAllString(text, redacted), redacted)
	if runes := []rune(text); len(runes) > maxTextRunes {
		return string(runes[:maxTextRunes]) + "..."
	}
	return text
}

func stripTags(markup string) string {
	var text strings.Builder
	tokens := html.NewTokenizer(strings.NewReader(markup))
	inCode := false
	for {
		switch kind := tokens.Next(); {
		case kind == html.ErrorToken:
			// What is left only looked like the start of a tag, as in "a<b".
			return text.String() + string(tokens.Raw())
		case kind != html.TextToken:
			name, _ := tokens.TagName()
			inCode = kind == html.StartTagToken && (string(name) == "script" || string(name) == "style")
			text.WriteByte(' ')
		case !inCode:
			text.Write(tokens.Text())
		}
	}
}
