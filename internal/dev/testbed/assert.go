package testbed

import (
	"reflect"
	"strings"
)

// Must fails the test on an error.
func Must(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Equal fails the test unless the values are deeply equal.
func Equal[V any](t T, what string, got, want V) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %+v, want %+v", what, got, want)
	}
}

// Fails demands an error that says each of the phrases.
func Fails(t T, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one that says %q", phrases)
		return
	}
	Says(t, err.Error(), phrases...)
}

// Says demands each of the phrases, wherever the lines were wrapped.
func Says(t T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !contains(text, phrase) {
			t.Fatalf("%q is missing from:\n%s", phrase, text)
		}
	}
}

// Omits forbids each of the phrases.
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
