package settings

import (
	"bytes"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const encryptedKey = "ENCRYPTED PRIVATE KEY"

var (
	errNoPEM = errors.New("it has no PEM block; give the text from -----BEGIN to the end of the -----END line")

	blockStart    = regexp.MustCompile(`-----BEGIN ([A-Z0-9 #]{1,40})-----`)
	escapedBreaks = strings.NewReplacer(`\\r`, "\n", `\\n`, "\n", `\r`, "\n", `\n`, "\n", "\u00a0", " ")
)

// decodePEM reads PEM text that an editor, a shell or a CI secret may have reformatted. It does not use
// encoding/pem, which silently skips a block that is indented or has lost its line breaks.
func decodePEM(content []byte) ([]pem.Block, error) {
	text := escapedBreaks.Replace(decodeText(content))
	var blocks []pem.Block
	for _, at := range blockStart.FindAllStringSubmatchIndex(text, -1) {
		label := text[at[2]:at[3]]
		body, _, closed := strings.Cut(text[at[1]:], "-----END "+label+"-----")
		if !closed {
			return nil, fmt.Errorf("its %s block is cut short, with no END line; copy the whole of it", label)
		}
		if strings.Contains(body, "Proc-Type:") {
			blocks = append(blocks, pem.Block{Type: encryptedKey})
			continue
		}
		der, err := decodeBase64(body)
		if err != nil {
			return nil, fmt.Errorf("its %s block is damaged, as it is not base64; copy it again", label)
		}
		blocks = append(blocks, pem.Block{Type: label, Bytes: der})
	}
	if blocks == nil {
		return nil, otherFormat(content, text)
	}
	return blocks, nil
}

// decodeText decodes the content as its byte-order mark says. PEM is ASCII, so for UTF-16 without a
// mark it is enough to drop the zero bytes.
func decodeText(content []byte) string {
	decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err == nil {
		content = decoded
	}
	return strings.ReplaceAll(string(content), "\x00", "")
}

func decodeBase64(text string) ([]byte, error) {
	return base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), ""))
}

// otherFormat returns the error for a value that has no PEM block. It names the value's format if it can.
func otherFormat(content []byte, text string) error {
	if strings.TrimSpace(text) == "" {
		return errors.New("it is empty; give the PEM text of the certificate or key")
	}
	decoded, err := decodeBase64(text)
	if err == nil {
		if blockStart.Match(decoded) {
			return errors.New("it is PEM wrapped in base64; decode it first, with base64decode() or base64 -d")
		}
		if isDER(decoded) {
			content = decoded
		}
	}
	switch {
	case !isDER(content):
		return errNoPEM
	case bytes.Contains(content[:10], []byte{0x02, 0x01, 0x03, 0x30}): // A PKCS#12 file starts with its version, 3, and a sequence.
		return errors.New("it is a PKCS#12 bundle (.p12 or .pfx), not PEM; convert it with: openssl pkcs12 -in BUNDLE.p12 -nodes -out BOTH.pem")
	default:
		return errors.New("it is in DER format, not PEM; convert it with: openssl x509 -inform der -in FILE (openssl pkey for a key)")
	}
}

// isDER reports whether the content starts like the ASN.1 sequence of a certificate or a key.
func isDER(content []byte) bool {
	const sequenceTag = 0x30
	if len(content) < 32 || content[0] != sequenceTag {
		return false
	}
	hasLongOrOpenLength := content[1]&0xfc == 0x80
	hasMatchingShortLength := int(content[1]) == len(content)-2
	return hasLongOrOpenLength || hasMatchingShortLength
}
