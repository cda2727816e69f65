// Command bench times a real Terraform CLI with the provider, against the sandbox. Some scenarios also
// time a baseline: the same data in terraform_data resources, which shows Terraform's own cost.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/tfcli"
)

const (
	latency       = 50 * time.Millisecond
	littleLatency = time.Millisecond
)

var (
	large = flag.Bool("large", false, "add the scenarios of 50,000 grants and more")
	only  = flag.String("only", "", "run only the scenarios whose names hold this text")
	runs  = flag.Int("runs", 3, "how many runs to take the median of")
)

func main() {
	flag.Parse()
	tfcli.Main(run)
}

func run(ctx context.Context, tools tfcli.Tools) error {
	scenarios := usual
	if *large {
		scenarios = slices.Concat(usual, larger)
	}
	fmt.Printf("%d cores, %s of sandbox latency, median of %d runs\n", runtime.NumCPU(), latency, max(*runs, 1))
	for _, s := range scenarios {
		if !strings.Contains(s.name, *only) {
			continue
		}
		var baselines, providers []trial
		for range max(*runs, 1) {
			if s.baseline != "" {
				baseline, err := s.try(ctx, tools, s.baseline)
				if err != nil {
					return err
				}
				baselines = append(baselines, baseline)
			}
			provider, err := s.try(ctx, tools, s.config)
			if err != nil {
				return err
			}
			providers = append(providers, provider)
		}
		if err := report(s, baselines, providers); err != nil {
			return err
		}
	}
	return nil
}

func report(s scenario, baselines, providers []trial) error {
	fmt.Printf("\n%s\n", s.name)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', tabwriter.AlignRight)
	_, _ = fmt.Fprintln(table, "\ttime\tbaseline\tmultiple\trequests\treplies\tpeak memory\t")
	for at, p := range s.phases {
		provider := summarize(providers, at)
		comparison := "-\t-"
		memory := "not measured"
		if baselines != nil {
			baseline := summarize(baselines, at).elapsed.Seconds()
			comparison = fmt.Sprintf("%.2f s\t%.2f", baseline, provider.elapsed.Seconds()/baseline)
		}
		if provider.peakKiB > 0 {
			memory = fmt.Sprintf("%d MiB", provider.peakKiB>>10)
		}
		_, _ = fmt.Fprintf(table, "%s\t%.2f s\t%s\t%d\t%.2f MiB\t%s\t\n",
			p.name, provider.elapsed.Seconds(), comparison, provider.requests, float64(provider.replyBytes)/(1<<20), memory)
	}
	return table.Flush()
}

// summarize takes the median time, and the most requests, bytes and memory.
func summarize(trials []trial, phase int) measurement {
	var summary measurement
	var times []time.Duration
	for _, t := range trials {
		times = append(times, t[phase].elapsed)
		summary.requests = max(summary.requests, t[phase].requests)
		summary.replyBytes = max(summary.replyBytes, t[phase].replyBytes)
		summary.peakKiB = max(summary.peakKiB, t[phase].peakKiB)
	}
	slices.Sort(times)
	summary.elapsed = times[len(times)/2]
	return summary
}
