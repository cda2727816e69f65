// Command links checks the relative links in the project's Markdown. Run it from the root of the checkout.
package main

import (
	"fmt"
	"os"
)

func main() {
	faults, err := checkAll(os.DirFS("."))
	if err != nil {
		faults = append(faults, err.Error())
	}
	for _, fault := range faults {
		fmt.Fprintln(os.Stderr, fault)
	}
	if len(faults) > 0 {
		os.Exit(1)
	}
}
