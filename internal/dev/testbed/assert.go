package testbed

import (
	"reflect"
	"strings"

	"github.com/google/go-cmp/cmp"
)

// Must fails the test on an error.
func Must(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Equal fails the test, with a diff, unless the values are equal. It compares unexported fields too.
func Equal[V any](t T, what string, got, want V) {
	t.Helper()
	diff := cmp.Diff(want, got, cmp.Exporter(func(reflect.Type) bool { return true }))
	if diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// Fails fails the test unless there is an error that contains each of the phrases.
func Fails(t T, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one that says %q", phrases)
		return
	}
	Says(t, err.Error(), phrases...)
}

// Says fails the test unless the text contains each of the phrases. It ignores where lines were wrapped.
func Says(t T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !contains(text, phrase) {
			t.Fatalf("%q is missing from:\n%s", phrase, text)
		}
	}
}

// Omits fails the test if the text contains any of the phrases.
func Omits(t T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if contains(text, phrase) {
			t.Fatalf("%q must not be in:\n%s", phrase, text)
		}
	}
}

func contains(text, phrase string) bool {
	return strings.Contains(strings.Join(strings.Fields(text), " "), strings.Join(strings.Fields(phrase), " "))
}
