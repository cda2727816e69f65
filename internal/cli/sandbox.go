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

const aboutSandbox = `Serves an imitation of the API, built from Oracle's reference, and prints the
lines that point the provider at it. Its data is partly made up, and is lost on exit.
`

func runSandbox(ctx context.Context, console Console, args []string) error {
	options := sandbox.Options{ForgetRequests: true}
	var faults []sandbox.Fault
	flags := flag.NewFlagSet("sandbox", flag.ContinueOnError)
	address := flags.String("listen", "127.0.0.1:0", "a loopback `address`; port 0 is any free one")
	flags.DurationVar(&options.Latency, "latency", 0, "the delay before each reply, such as 50ms")
	flags.IntVar(&options.ExtraPermissions, "extra-permissions", 0, "how many made-up permissions to add to the catalogue")
	flags.BoolVar(&options.UnstableOrder, "unstable-order", false, "shuffle every list that is not sorted")
	flags.Func("fault", "a `fault` to inject, such as effect=drop,method=POST,after,times=1; may be repeated", func(text string) error {
		fault, err := sandbox.ParseFault(text)
		faults = append(faults, fault)
		return err
	})
	for _, question := range dialects.Questions {
		addDialectFlag(flags, question, &options.Dialect)
	}
	if err := parseFlags(console, flags, aboutSandbox, args); err != nil {
		return err
	}

	listener, err := listenOnLoopback(ctx, *address)
	if err != nil {
		return err
	}
	defer listener.Close()
	box := sandbox.New(options)
	for _, fault := range faults {
		box.Inject(fault)
	}
	if _, err := fmt.Fprintf(console.Out, "export %s=http://%s\nexport %s=%s\nexport %s=%s\n",
		settings.Endpoint.Variable(), listener.Addr(),
		settings.Username.Variable(), sandbox.Username,
		settings.Password.Variable(), sandbox.Password); err != nil {
		return err
	}
	console.note("# An imitation, not Oracle's server. Paste the lines above into another shell; Ctrl-C stops it.\n")

	server := &http.Server{Handler: box, ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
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
	flags.Func(name, fmt.Sprintf("%s: the `answer` is one of %s (default %s)", question.Description, strings.Join(choices, ", "), choices[0]), func(choice string) error {
		at := slices.Index(choices, choice)
		if at < 0 {
			return fmt.Errorf("use one of %s", strings.Join(choices, ", "))
		}
		earlier := func(a dialects.Answer) bool { return slices.Contains(question.Answers, a) }
		*dialect = append(slices.DeleteFunc(*dialect, earlier), question.Answers[at])
		return nil
	})
}

// listenOnLoopback refuses any other address: the sandbox's password is public.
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
