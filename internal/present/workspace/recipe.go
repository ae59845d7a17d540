package workspace

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/gc"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/frontend/project"
	"github.com/schemeflow/schemeflow/internal/frontend/scheme/load"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// Settings say how to read and check a program.
type Settings struct {
	// Language is "scheme" or "prescheme".
	Language string
	Load     frontend.Options
	Roots    []string
	Check    check.Options
	// flowFiles names the flow descriptions, and flags has all that a project file has said.
	flowFiles []string
	flags     []project.Flag
}

// with returns the settings that a project file's flags leave.
func (s Settings) with(flags []project.Flag) (Settings, error) {
	s.flags = flags
	for _, flag := range flags {
		if err := s.set(flag.Name, flag.Values); err != nil {
			return s, fmt.Errorf("%s cannot have %s = %q: %w", project.FileName, flag.Name, flag.Values[0], err)
		}
	}
	return s, nil
}

func (s *Settings) set(name string, values []string) (err error) {
	switch value, analysis := values[0], &s.Check.Analysis; name {
	case "lang":
		s.Language = value
	case "dialect":
		s.Load.Dialect = value
	case "include":
		s.Load.IncludeDirs = slices.Concat(s.Load.IncludeDirs, values)
	case "feature":
		s.Load.Features = slices.Concat(s.Load.Features, values)
	case "fold-case":
		s.Load.FoldCase = value == "true"
	case "entry":
		s.Load.Entries = values
	case "root":
		s.Roots = values
	case "flow":
		s.flowFiles = values
	case "possible":
		s.Check.Possible = value == "true"
	case "pushdown":
		analysis.Pushdown = value == "true"
	case "time":
		analysis.Time, err = cfa.ParseTime(value)
	case "gc":
		analysis.GC, err = gc.ParsePolicy(value)
	case "max-states":
		analysis.MaxStates, err = strconv.Atoi(value)
	case "timeout":
		analysis.Timeout, err = project.ParseTimeout(value)
	}
	return err
}

// A recipe says how to make a program.
type recipe struct {
	// Files has the absolute paths of its sources.
	Files    []string
	Settings Settings
	// root stands for the current folder, and readable lists the folders that it may read.
	root     string
	readable []string
	// isMeant says that a project file has it, or that it is the library of an open file.
	isMeant bool
	// fault, if set, is what is wrong with its settings.
	fault error
}

func (r *recipe) key() string {
	return fmt.Sprintf("%q %q %q %v %v", r.Files, r.root, r.readable, r.Settings.flags, r.fault)
}

func (r *recipe) overlay(buffers map[string]string) *source.Overlay {
	return &source.Overlay{Root: r.root, Readable: r.readable, Buffers: buffers}
}

// name returns a path as one would give it to cfa check in the root folder.
func (r *recipe) name(path string) string {
	if relative, err := filepath.Rel(r.root, path); err == nil && source.IsWithin(path, r.root) {
		return filepath.ToSlash(relative)
	}
	return filepath.ToSlash(path)
}

func (r *recipe) sources(paths []string) []frontend.Source {
	sources := make([]frontend.Source, len(paths))
	for i, path := range paths {
		sources[i].Name = r.name(path)
	}
	return sources
}

// loadAfresh reads and expands everything. Only Scheme can be kept for editing,
// since PreScheme's top level runs as it is expanded.
func (r *recipe) loadAfresh(ctx context.Context, w *Options, files *source.Overlay) (*loaded, *load.Editing, error) {
	options := r.Settings.Load
	options.FS, options.Flow, options.IncludeDirs = files, r.sources(r.Settings.flowFiles), nil
	for _, dir := range r.Settings.Load.IncludeDirs {
		options.IncludeDirs = append(options.IncludeDirs, r.name(dir))
	}
	switch language := cmp.Or(r.Settings.Language, "scheme"); {
	case r.fault != nil:
		return nil, nil, r.fault
	case language == "scheme":
		editing, result, err := load.Edit(ctx, r.sources(r.Files), files, options)
		if err != nil {
			return nil, nil, err
		}
		return &loaded{Result: result, index: editing.Index}, editing, nil
	case language == "prescheme":
		var record *expand.Record
		result, err := w.LoadPreScheme(expand.WithRecord(ctx, &record), r.sources(r.Files), r.Settings.Roots, options)
		if err != nil {
			return nil, nil, err
		}
		return &loaded{Result: result, index: func() *xref.Index { return record.Index(xref.Unmoved) }}, nil, nil
	default:
		return nil, nil, fmt.Errorf("the language server takes scheme and prescheme, and not %s", language)
	}
}

// realPaths follows the links in the folders that exist.
func realPaths(folders []string) (paths []string) {
	for _, folder := range folders {
		if path, err := filepath.EvalSymlinks(folder); err == nil && filepath.IsAbs(path) {
			paths = append(paths, path)
		}
	}
	return paths
}
