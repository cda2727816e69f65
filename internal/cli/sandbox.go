package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/settings"
	"terraform-provider-unifiedassurance/internal/transport"
)

const sandboxHelp = `Runs an imitation of the Unified Assurance API, built from Oracle's reference,
and prints the shell commands that point the provider at it. The data is partly
made up, and is lost when you stop the sandbox.

Most flags choose how the sandbox behaves where the reference is silent. You
don't need those to try the provider.
`

func runSandbox(ctx context.Context, console Console, args []string) error {
	options := sandbox.Options{ForgetRequests: true}
	var faults []sandbox.Fault
	var users sandboxUsers
	flags := flag.NewFlagSet("sandbox", flag.ContinueOnError)
	address := flags.String("listen", "127.0.0.1:0", "the loopback `address` to listen on; port 0 picks a free port")
	users.addFlags(flags)
	fallbackGroup := flags.String("fallback-group", "", "add a user group with this `name`, whose role grants nothing")
	flags.DurationVar(&options.Latency, "latency", 0, "the delay before each reply, such as 50ms")
	flags.IntVar(&options.ExtraPermissions, "extra-permissions", 0, "how many made-up permissions to add to the catalogue")
	flags.BoolVar(&options.UnstableOrder, "unstable-order", false, "shuffle every list that is not sorted")
	flags.Func("fault", "a `fault` to inject, such as effect=drop,method=POST,after,times=1; you can repeat this flag", func(text string) error {
		fault, err := sandbox.ParseFault(text)
		faults = append(faults, fault)
		return err
	})
	for _, question := range dialects.Questions {
		addDialectFlag(flags, question, &options.Dialect)
	}
	if err := parseFlags(console, flags, sandboxHelp, args); err != nil {
		return err
	}

	listener, err := listenOnLoopback(ctx, *address)
	if err != nil {
		return err
	}
	defer listener.Close()

	box := sandbox.New(options)
	if *fallbackGroup != "" {
		box.AddGroup(*fallbackGroup, box.SaveRole(sandbox.Role{Name: "No Access"}))
	}
	if err := users.addTo(box); err != nil {
		return err
	}
	for _, fault := range faults {
		box.Inject(fault)
	}

	_, err = fmt.Fprintf(console.Out, "export %s=http://%s\nexport %s=%s\nexport %s=%s\n",
		settings.Endpoint.Variable(), listener.Addr(),
		settings.Username.Variable(), sandbox.Username,
		settings.Password.Variable(), sandbox.Password)
	if err != nil {
		return err
	}
	console.printErr("# This is an imitation, not Oracle's server. Paste the lines above into another shell. Press Ctrl-C to stop.\n")

	server := &http.Server{Handler: box, ReadHeaderTimeout: time.Minute}
	stopWatching := context.AfterFunc(ctx, func() { _ = server.Close() })
	defer stopWatching()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func addDialectFlag(flags *flag.FlagSet, question dialects.Question, dialect *dialects.Dialect) {
	var name string
	choices := make([]string, len(question.Answers))
	for i, answer := range question.Answers {
		name, choices[i] = answer.Split()
	}
	help := fmt.Sprintf("%s: the `answer` is one of %s (default %s)", question.Description, strings.Join(choices, ", "), choices[0])
	flags.Func(name, help, func(choice string) error {
		position := slices.Index(choices, choice)
		if position < 0 {
			return fmt.Errorf("use one of %s", strings.Join(choices, ", "))
		}
		// If the flag is repeated, the last answer wins.
		*dialect = slices.DeleteFunc(*dialect, func(a dialects.Answer) bool { return slices.Contains(question.Answers, a) })
		*dialect = append(*dialect, question.Answers[position])
		return nil
	})
}

// listenOnLoopback refuses any other address, because the sandbox's password is public.
func listenOnLoopback(ctx context.Context, address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if host == "" {
		host = "127.0.0.1"
	}
	if err != nil || !transport.IsLoopback(host) {
		return nil, usageError{fmt.Errorf("-listen %q is not a loopback address with a port; use one such as 127.0.0.1:8080", address)}
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("%w; choose another port with -listen, or port 0 for any free one", err)
	}
	return listener, nil
}
