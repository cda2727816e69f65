package testbed

import (
	"bufio"
	"io"
	"strings"
)

// ReadExports parses the three export lines that the sandbox command prints, and returns the values by variable.
func ReadExports(t T, output io.Reader) map[string]string {
	t.Helper()
	environment := map[string]string{}
	lines := bufio.NewScanner(output)
	for range 3 {
		Equal(t, "a line", lines.Scan(), true)
		variable, value, _ := strings.Cut(strings.TrimPrefix(lines.Text(), "export "), "=")
		environment[variable] = value
	}
	return environment
}
