package suite

import (
	"errors"
	"fmt"
	"strings"
)

// PrintTable runs what prints a table. If that lacks its programs, it says so and goes on.
func PrintTable(printRows func() error) error {
	err := printRows()
	if errors.Is(err, ErrAbsent) {
		fmt.Printf("\nskipped %v\n", err)
		err = nil
	}
	fmt.Println()
	return err
}

// PrintHeader starts a Markdown table.
func PrintHeader(columns ...string) {
	PrintRow(columns...)
	fmt.Println(strings.Repeat("| --- ", len(columns)) + "|")
}

// PrintRow prints a row of a Markdown table.
func PrintRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
