package suite

import (
	"fmt"
	"strings"
)

// PrintHeader starts a Markdown table.
func PrintHeader(columns ...string) {
	PrintRow(columns...)
	fmt.Println(strings.Repeat("| --- ", len(columns)) + "|")
}

// PrintRow prints a row of a Markdown table.
func PrintRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
