// Command bench times a real Terraform CLI with the provider, beside the same
// data in terraform_data, which costs only what Terraform itself does.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"text/tabwriter"
	"time"

	"terraform-provider-unifiedassurance/internal/dev/tfcli"
)

const latency = 50 * time.Millisecond

var (
	large = flag.Bool("large", false, "add 1,000 roles of 50 grants, and 100 roles of 500")
	runs  = flag.Int("runs", 3, "how many runs to take the median of")
)

func main() {
	flag.Parse()
	tfcli.Main(run)
}

func run(ctx context.Context, tools tfcli.Tools) error {
	sizes := []size{{100, 50}}
	if *large {
		sizes = append(sizes, size{1000, 50}, size{100, 500})
	}
	fmt.Printf("%d cores, %s of sandbox latency, median of %d runs\n", runtime.NumCPU(), latency, max(*runs, 1))
	for _, s := range sizes {
		var baselines, providers []trial
		for range max(*runs, 1) {
			baseline, err := s.try(ctx, tools, baselineConfig)
			if err != nil {
				return err
			}
			provider, err := s.try(ctx, tools, providerConfig)
			if err != nil {
				return err
			}
			baselines, providers = append(baselines, baseline), append(providers, provider)
		}
		if err := report(s, baselines, providers); err != nil {
			return err
		}
	}
	return nil
}

func report(s size, baselines, providers []trial) error {
	fmt.Printf("\n%d roles of %d grants\n", s.roles, s.grants)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', tabwriter.AlignRight)
	_, _ = fmt.Fprintln(table, "\ttime\tbaseline\tmultiple\trequests\tpeak memory\t")
	for phase, name := range phaseNames {
		baseline, provider := summarize(baselines, phase), summarize(providers, phase)
		memory := "not measured"
		if provider.peakKiB > 0 {
			memory = fmt.Sprintf("%d MiB", provider.peakKiB>>10)
		}
		_, _ = fmt.Fprintf(table, "%s\t%.2f s\t%.2f s\t%.2f\t%d\t%s\t\n", name,
			provider.elapsed.Seconds(), baseline.elapsed.Seconds(), provider.elapsed.Seconds()/baseline.elapsed.Seconds(), provider.requests, memory)
	}
	return table.Flush()
}

// summarize takes the median time, and the most requests and memory.
func summarize(trials []trial, phase int) measurement {
	var summary measurement
	var times []time.Duration
	for _, t := range trials {
		times = append(times, t[phase].elapsed)
		summary.requests = max(summary.requests, t[phase].requests)
		summary.peakKiB = max(summary.peakKiB, t[phase].peakKiB)
	}
	slices.Sort(times)
	summary.elapsed = times[len(times)/2]
	return summary
}
