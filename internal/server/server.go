// Package server joins the language server to the built-in languages. It is apart from the
// root package so that a client of the library does not depend on the protocol's libraries.
package server

import (
	"context"
	"io"
	"path/filepath"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/frontend"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
	"github.com/schemeflow/schemeflow/internal/diagnose/report"
	"github.com/schemeflow/schemeflow/internal/present/lsp"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/prescheme"
	"github.com/schemeflow/schemeflow/scheme"
)

// Options say how to read and check a program where no project file does.
type Options struct {
	// Syntax, Dialect, Features and FoldCase are those of schemeflow.LoadOptions.
	Syntax, Dialect string
	Features        []string
	FoldCase        bool
	// IncludeDirs are searched for libraries. They are the only folders outside the
	// editor's workspace, apart from those of installed libraries, that are read.
	IncludeDirs []string
	// Possible is that of check.Options.
	Possible bool
}

// Serve is a language server for the editor at the other end of in and out. It
// returns when the editor tells it to exit, or its input ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	settings := workspace.Settings{
		Language: options.Syntax, Check: check.Options{Possible: options.Possible},
		Load: frontend.Options{Dialect: options.Dialect, Features: options.Features, FoldCase: options.FoldCase},
	}
	for _, dir := range options.IncludeDirs {
		absolute, err := filepath.Abs(dir)
		if err != nil {
			return err
		}
		settings.Load.IncludeDirs = append(settings.Load.IncludeDirs, absolute)
	}
	return lsp.Serve(ctx, in, out, lsp.Options{
		Version:   schemeflow.Version,
		Workspace: workspace.Options{Settings: settings, Facts: factsOf, LoadPreScheme: prescheme.Load},
	})
}

// factsOf pairs a program that a built-in front end has made with its language.
func factsOf(p *cps.Program) report.Facts {
	if p.Language == "prescheme" {
		return report.Facts{Program: p, Language: prescheme.Language()}
	}
	return report.Facts{Program: p, Language: scheme.Language(), Needs: report.NeedsFrom(scheme.ArgumentType)}
}
