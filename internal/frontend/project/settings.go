package project

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Flag is a setting, as the command line would give it.
type Flag struct {
	Name   string
	Values []string
	// Repeats says that the flag takes a list.
	Repeats bool
}

// settings has a key for each flag that says how to read, analyse or build a program.
type settings struct {
	Lang      string   `toml:"lang"`
	Dialect   string   `toml:"dialect"`
	Include   []string `toml:"include"`
	Features  []string `toml:"features"`
	FoldCase  *bool    `toml:"fold-case"`
	Entries   []string `toml:"entries"`
	Roots     []string `toml:"roots"`
	Flow      []string `toml:"flow"`
	Time      string   `toml:"time"`
	Pushdown  *bool    `toml:"pushdown"`
	GC        string   `toml:"gc"`
	Timeout   string   `toml:"timeout"`
	MaxStates *int     `toml:"max-states"`
	Target    string   `toml:"target"`
	Disable   []string `toml:"disable"`
	Possible  *bool    `toml:"possible"`
}

// flags returns the settings that are given, with paths that are relative to dir resolved.
func (s *settings) flags(dir string) (flags []Flag) {
	text := func(name, value string) {
		if value != "" {
			flags = append(flags, Flag{Name: name, Values: []string{value}})
		}
	}
	list := func(name string, values []string) {
		if len(values) > 0 {
			flags = append(flags, Flag{Name: name, Values: values, Repeats: true})
		}
	}
	truth := func(name string, value *bool) {
		if value != nil {
			text(name, strconv.FormatBool(*value))
		}
	}
	text("lang", s.Lang)
	text("dialect", s.Dialect)
	list("include", within(dir, s.Include...))
	list("feature", s.Features)
	truth("fold-case", s.FoldCase)
	list("entry", s.Entries)
	list("root", s.Roots)
	list("flow", within(dir, s.Flow...))
	text("time", s.Time)
	truth("pushdown", s.Pushdown)
	text("gc", s.GC)
	text("timeout", s.Timeout)
	if s.MaxStates != nil {
		text("max-states", strconv.Itoa(*s.MaxStates))
	}
	text("target", s.Target)
	list("disable", s.Disable)
	truth("possible", s.Possible)
	return flags
}

// ParseTimeout reads a time such as 30s or 2m, or a plain number of seconds.
func ParseTimeout(text string) (time.Duration, error) {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration < 0 {
		return 0, errors.New("expected a time such as 30s or 2m")
	}
	return duration, nil
}

// overridden returns flags with others applied: a list grows, and a single value is replaced.
func overridden(flags, others []Flag) []Flag {
	flags = slices.Clone(flags)
	for _, other := range others {
		i := slices.IndexFunc(flags, func(flag Flag) bool { return flag.Name == other.Name })
		switch {
		case i < 0:
			flags = append(flags, other)
		case other.Repeats:
			flags[i].Values = slices.Concat(flags[i].Values, other.Values)
		default:
			flags[i] = other
		}
	}
	return flags
}
