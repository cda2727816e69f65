package review

import (
	"fmt"
	"strconv"

	"terraform-provider-unifiedassurance/internal/access"
)

// phrase is a piece of text in two forms: plain for the JSON report, and Markdown for people.
// Building sentences from phrases keeps names from the plan or the server from acting as Markdown.
type phrase struct {
	plain, markdown string
}

// words is for our own text, which must not contain anything from the plan or the server.
func words(text string) phrase {
	return phrase{plain: text, markdown: text}
}

// quoted is for the name of a role, a group or a user.
func quoted(name string) phrase {
	return phrase{plain: strconv.Quote(name), markdown: access.CodeSpan(name)}
}

// identifier is for a resource's address or an attribute.
func identifier(text string) phrase {
	return phrase{plain: text, markdown: access.CodeSpan(text)}
}

func identifiers(texts []string) []phrase {
	phrases := make([]phrase, len(texts))
	for i, text := range texts {
		phrases[i] = identifier(text)
	}
	return phrases
}

// sentence fills the %s verbs of a format with phrases.
func sentence(format string, parts ...phrase) phrase {
	plain := make([]any, len(parts))
	markdown := make([]any, len(parts))
	for i, part := range parts {
		plain[i] = part.plain
		markdown[i] = part.markdown
	}
	return phrase{plain: fmt.Sprintf(format, plain...), markdown: fmt.Sprintf(format, markdown...)}
}

// joinPhrases lists phrases as prose. It cuts a long list short and counts the rest.
func joinPhrases(phrases []phrase) phrase {
	var plain, markdown []string
	for _, p := range phrases {
		plain = append(plain, p.plain)
		markdown = append(markdown, p.markdown)
	}
	return phrase{plain: access.JoinWords(plain), markdown: access.JoinWords(markdown)}
}
