package review_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/review"
)

func TestAHugeReportIsCutAndCounted(t *testing.T) {
	long := strings.Repeat("\n`é", 200)
	change := review.Change{FromGroup: &long, ToGroup: &long, Gains: map[string][]string{}}
	for n := range 500 {
		change.Users, change.Gains[fmt.Sprint(long, n)] = append(change.Users, long), []string{"read"}
	}
	change.Loses, change.SubgroupUsers = change.Gains, change.Users
	findings := slices.Repeat([]review.Finding{{Address: long, Reason: strings.Repeat(strconv.Quote(long), 20)}}, 100)
	text := review.Report{Changes: slices.Repeat([]review.Change{change}, 50), Refusals: findings, Unknown: findings}.Markdown()
	testbed.Equal(t, "whether it fits a comment", len(text) < 60000, true)
	testbed.Says(t, text, "100 refusals, 50 gains, 50 reductions", "500 users", "more; `-json` has them all")
	testbed.Equal(t, "whether gains come first", strings.Index(text, "gains `") < strings.Index(text, "loses `"), true)
}
