package yamlfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	plainText = regexp.MustCompile(`^\pL([\pL\pM\pN _./@()-]*[\pL\pM\pN.)])?$`)
	// Some YAML readers take these words for something other than text.
	reservedWords = []string{"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
)

// Scalar returns text as a YAML value. It has quotes unless the text is plain words.
func Scalar(text string) string {
	text = norm.NFC.String(text)
	if plainText.MatchString(text) && !slices.Contains(reservedWords, strings.ToLower(text)) {
		return text
	}

	// Every escape that Go writes is valid in YAML too. Terraform normalizes the whole file, though,
	// which would fuse an accent with the last letter of an escape before it.
	escaped := strconv.Quote(text)
	if !norm.NFC.IsNormalString(escaped) {
		return strconv.QuoteToASCII(text)
	}
	return escaped
}
