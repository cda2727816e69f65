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
	// Hiding a shorter secret would mangle ordinary words, and the gaps would give the secret away.
	minSecretBytes = 4
	redacted       = "[redacted]"
)

var (
	terminalEscape = regexp.MustCompile(`\x1b\[[0-9;?]*[ -/]*[@-~]`)
	// A reply that the provider cannot decode may still be a user record, which has a password.
	passwordField       = regexp.MustCompile(`(Repeat)?Password\\*["']?\s*[:=].*`)
	authorizationHeader = regexp.MustCompile(`(?i)authorization"?\s*[:=]\s*[\["]*(basic\s+\S+|` + regexp.QuoteMeta(redacted[1:]) + `)`)
)

// sanitizer makes text from the server safe to show in a terminal or a CI log.
type sanitizer struct {
	secrets *strings.Replacer
}

// newSanitizer returns a sanitizer that hides the secrets in every encoding that an error page might echo.
func newSanitizer(secrets ...string) sanitizer {
	// The longest secret goes first, because one secret may begin with another.
	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) })

	var replacements []string
	for _, secret := range secrets {
		secret = strings.TrimSpace(secret)
		if len(secret) < minSecretBytes {
			continue
		}
		quoted, _ := json.Marshal(secret) // Marshalling a string cannot fail.
		inJSON := string(quoted[1 : len(quoted)-1])
		encodings := []string{secret, url.QueryEscape(secret), url.PathEscape(secret), inJSON, strings.ReplaceAll(inJSON, "/", `\/`)}
		for _, encoded := range encodings {
			replacements = append(replacements, encoded, redacted)
		}
	}
	return sanitizer{secrets: strings.NewReplacer(replacements...)}
}

// sanitize returns one short line without markup, control characters or secrets.
func (s sanitizer) sanitize(text string) string {
	text = text[:min(len(text), maxTextBytes)]

	// Secrets are hidden both before and after tidying, because tidying can break a secret up,
	// and can also put one together.
	text = s.secrets.Replace(text)
	text = stripTags(text)
	text = terminalEscape.ReplaceAllString(text, "")
	text = strings.Map(spaceUnlessGraphic, text)
	text = strings.Join(strings.Fields(text), " ")
	text = s.secrets.Replace(text)

	text = authorizationHeader.ReplaceAllString(text, redacted)
	text = passwordField.ReplaceAllString(text, redacted)

	runes := []rune(text)
	if len(runes) > maxTextRunes {
		return string(runes[:maxTextRunes]) + "..."
	}
	return text
}

func spaceUnlessGraphic(r rune) rune {
	if unicode.IsGraphic(r) {
		return r
	}
	return ' '
}

// stripTags returns the text of an HTML fragment, without its scripts and styles.
func stripTags(markup string) string {
	var text strings.Builder
	tokens := html.NewTokenizer(strings.NewReader(markup))
	inScriptOrStyle := false
	for {
		tokenType := tokens.Next()
		switch {
		case tokenType == html.ErrorToken:
			// Whatever is left only looked like the start of a tag, as in "a<b".
			return text.String() + string(tokens.Raw())
		case tokenType != html.TextToken:
			name, _ := tokens.TagName()
			inScriptOrStyle = tokenType == html.StartTagToken && (string(name) == "script" || string(name) == "style")
			text.WriteByte(' ')
		case !inScriptOrStyle:
			text.Write(tokens.Text())
		}
	}
}
