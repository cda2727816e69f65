package yamlfile_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/yamlfile"
)

// read returns the fields a and b of a file.
func read(text string) (a, b string, err error) {
	file, err := yamlfile.Parse("", text)
	if err != nil {
		return "", "", err
	}
	top, _ := file.Object(yamlfile.Item{Line: 1, Value: file.Root}, "The file", "a", "b", "c")
	return top.Text("a"), top.Text("b"), file.Err()
}

func TestParse_RefusesALineEndThatAnEditorDoesNotShow(t *testing.T) {
	for _, hidden := range []string{"\r", "\u0085", "\u2028", "\u2029"} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			_, _, err := read("a: x" + lineEnd + "# old" + hidden + "b: live" + lineEnd)

			testbed.Fails(t, err, "line 2: This line has the invisible character", fmt.Sprintf("%U", []rune(hidden)[0]))
		}
	}
	_, _, err := read("a: x\r# old\u2028b: live\r")
	testbed.Fails(t, err, "line 2: This line has the invisible character")
}

func TestParse_AcceptsEveryOrdinaryLineEnd(t *testing.T) {
	for _, text := range []string{"a: x\n# note\nb: y", "a: x\r\n# note\r\nb: y\r\n", "a: x\r# note\rb: y\r", "\ufeffa: x\r\nb: y\n"} {
		a, b, err := read(text)

		testbed.Must(t, err)
		testbed.Equal(t, "values", a+b, "xy")
	}
}

func TestScalar_IsReadBackAsTheSameText(t *testing.T) {
	for _, text := range []string{"Day shift", "007", "no", "a: #b", "x\u2028y", "x\u0085y", "x\u2029y", "x\ry", " padded "} {
		a, _, err := read("a: " + yamlfile.Scalar(text) + "\n")

		testbed.Must(t, err)
		testbed.Equal(t, "text", a, text)
	}
}

func TestParse_FollowsMergeKeysUpToALimit(t *testing.T) {
	nested := func(depth int) string {
		return "a: own\n<<: " + strings.Repeat("{<<: ", depth) + "{a: merged, b: merged}" + strings.Repeat("}", depth)
	}

	a, b, err := read(nested(10))
	testbed.Must(t, err)
	testbed.Equal(t, "values", []string{a, b}, []string{"own", "merged"})

	_, _, err = read(nested(500))
	testbed.Fails(t, err, "line 2", "levels deep")
}

func TestMistakes_AreLimitedInNumberAndLength(t *testing.T) {
	var text strings.Builder
	for n := range 300 {
		fmt.Fprintf(&text, "%s%d: x\n", strings.Repeat("k", 900), n)
	}

	_, _, err := read(text.String())

	testbed.Fails(t, err, "300 mistakes", "Its fields are a, b and c.", "and 200 more")
	testbed.Equal(t, "is under 60 KB", len(err.Error()) < 60_000, true)
}
