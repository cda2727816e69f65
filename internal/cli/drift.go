package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/drift"
	"terraform-provider-unifiedassurance/internal/export"
	"terraform-provider-unifiedassurance/internal/safefile"
	"terraform-provider-unifiedassurance/internal/session"
	"terraform-provider-unifiedassurance/internal/team"
)

const driftHelp = `Compares team files with the server that the UNIFIEDASSURANCE_ variables name.
It never writes to the server, and needs neither Terraform nor state.

Each PATH after the flags is a team file, or a folder of them. The default is
access.yaml and the YAML files under teams.

Exit status:
  0  the files describe the server
  1  they could not be compared
  3  they differ; with -write, some differences are left
`

var driftFormats = map[string]func(drift.Report, io.Writer) error{
	"markdown": drift.Report.WriteMarkdown,
	"json":     drift.Report.WriteJSON,
}

func runDrift(ctx context.Context, console Console, args []string) error {
	options := drift.Options{Now: time.Now()}
	flags := flag.NewFlagSet("drift", flag.ContinueOnError)
	format := flags.String("format", "markdown", "print the report in this `FORMAT`: markdown or json")
	flags.BoolVar(&options.ListedOnly, "listed-only", false, "ignore the roles and groups that no file mentions")
	write := flags.Bool("write", false, "edit the files so that they describe the server")
	if err := parseFlags(console, flags, driftHelp, args, "PATH..."); err != nil {
		return err
	}
	printReport, isKnown := driftFormats[*format]
	if !isKnown {
		return usageError{fmt.Errorf("there is no format %q; the formats are markdown and json", *format)}
	}

	texts, err := readTeamFiles(flags.Args())
	if err != nil {
		return err
	}
	files, err := team.DecodeFiles(texts)
	if err != nil {
		return err
	}

	config, err := console.clientConfig()
	if err != nil {
		return err
	}
	server := session.Open(config)
	options.Account = server.Account
	snapshot, err := readWholeServer(ctx, server, "drift")
	if err != nil {
		return err
	}
	current := export.NewTeam(snapshot, files.FallbackGroup)

	var report drift.Report
	if *write {
		report, err = writeDrift(texts, files, current, options)
	} else {
		report.Comparison, err = drift.Compare(files, current, options)
	}
	if err != nil {
		return err
	}
	report.Server = server.Address
	if err := printReport(report, console.Out); err != nil {
		return err
	}
	if len(report.Differences) > 0 {
		return errRejected
	}
	return nil
}

func writeDrift(texts map[string]string, files team.Files, server *export.Team, options drift.Options) (drift.Report, error) {
	importsPath := filepath.Join(filepath.Dir(files.Fallback.Path), export.ImportsFile)
	imports, err := os.ReadFile(importsPath)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return drift.Report{}, err
	}
	edits, err := drift.Write(texts, string(imports), files, server, options)
	if err != nil {
		return drift.Report{}, err
	}

	report := drift.Report{Comparison: edits.Left, TriedToWrite: true, IsBlocked: edits.IsBlocked, Written: edits.Written, AddedImports: edits.ImportBlocks != ""}
	var changes []safefile.Change
	for _, path := range slices.Sorted(maps.Keys(edits.Texts)) {
		changes = append(changes, safefile.Change{Path: path, Before: texts[path], After: edits.Texts[path]})
	}
	if report.AddedImports {
		changes = append(changes, safefile.Change{Path: importsPath, Before: string(imports), After: withBlocks(string(imports), edits.ImportBlocks)})
	}
	for _, change := range changes {
		report.ChangedPaths = append(report.ChangedPaths, change.Path)
	}
	if err := safefile.ReplaceAll(changes); err != nil {
		return drift.Report{}, fmt.Errorf("no file was changed, because not all of them could be written: %w", err)
	}
	return report, nil
}

// withBlocks adds import blocks to the text of a file, which is empty if there is none, with that file's line ends.
func withBlocks(text, blocks string) string {
	if text != "" && !strings.HasSuffix(text, "\n") {
		blocks = "\n" + blocks
	}
	if strings.Contains(text, "\r\n") {
		blocks = strings.ReplaceAll(blocks, "\n", "\r\n")
	}
	return cmp.Or(text, export.ImportsHeader) + blocks
}
