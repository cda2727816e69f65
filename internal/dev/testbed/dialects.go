package testbed

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"terraform-provider-unifiedassurance/internal/dialects"

	"pgregory.net/rapid"
)

// Awkward returns the dialect with the last answer to every question, except that groups can still be deleted.
func Awkward() dialects.Dialect {
	var dialect dialects.Dialect
	for _, question := range dialects.Questions {
		dialect = append(dialect, question.Answers[len(question.Answers)-1])
	}
	return slices.DeleteFunc(dialect, func(a dialects.Answer) bool { return a == dialects.GroupDeleteMissing })
}

// EachDialect runs a test in parallel under each single answer, and under the given number of seeded mixes.
func EachDialect(t *testing.T, mixes int, test func(*testing.T, dialects.Dialect)) {
	t.Parallel()
	cases := map[string]dialects.Dialect{"default": nil, "awkward": Awkward()}
	for _, question := range dialects.Questions {
		for _, answer := range question.Answers[1:] {
			cases[string(answer)] = dialects.Dialect{answer}
		}
	}
	for seed := range mixes {
		cases[fmt.Sprintf("mix %d", seed)] = RandomDialect(rand.New(rand.NewPCG(uint64(seed), 0)))
	}
	for name, dialect := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			t.Log(dialect)
			test(t, dialect)
		})
	}
}

// RandomDialect answers every question at random.
func RandomDialect(random *rand.Rand) dialects.Dialect {
	var dialect dialects.Dialect
	for _, question := range dialects.Questions {
		dialect = append(dialect, question.Answers[random.IntN(len(question.Answers))])
	}
	return dialect
}

// DrawDialect is like RandomDialect, for property tests.
func DrawDialect(t *rapid.T) (dialect dialects.Dialect) {
	for _, question := range dialects.Questions {
		dialect = append(dialect, rapid.SampledFrom(question.Answers).Draw(t, "answer"))
	}
	return dialect
}
