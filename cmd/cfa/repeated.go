package main

import (
	"slices"
	"strings"
)

// repeated is a flag that may be given many times. It does what pflag's StringArray
// does, without the CSV writer that this makes for each flag at start-up.
type repeated []string

func (r *repeated) String() string { return strings.Join(*r, ",") }
func (*repeated) Type() string     { return "stringArray" }

func (r *repeated) Set(text string) error { return r.Append(text) }

func (r *repeated) Append(text string) error {
	*r = append(*r, text)
	return nil
}

func (r *repeated) Replace(texts []string) error {
	*r = slices.Clone(texts)
	return nil
}

func (r *repeated) GetSlice() []string { return slices.Clone(*r) }
