// Package suite finds the programs that the benchmarks measure, under $CFA_CORPUS.
package suite

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/schemeflow/schemeflow"
)

// A Program is a benchmark program.
type Program struct {
	Name    string
	Sources []schemeflow.Source
}

// Load reads and converts it.
func (p Program) Load(ctx context.Context) (*schemeflow.Program, error) {
	return schemeflow.Load(ctx, p.Sources, schemeflow.LoadOptions{})
}

// ErrAbsent says that the programs are not on this machine.
var ErrAbsent = errors.New("not found under $CFA_CORPUS")

// Find returns the path of a file or folder under $CFA_CORPUS.
func Find(path string) (string, error) {
	root := os.Getenv("CFA_CORPUS")
	full := filepath.Join(root, filepath.FromSlash(path))
	if _, err := os.Stat(full); root == "" || err != nil {
		return "", fmt.Errorf("%s: %w", path, ErrAbsent)
	}
	return full, nil
}

// Corpus returns the classic benchmark programs.
func Corpus() ([]Program, error) {
	dir, err := Find("quick")
	if err != nil {
		return nil, err
	}
	paths, err := filepath.Glob(filepath.Join(dir, "*.scm"))
	programs := make([]Program, len(paths))
	for i, path := range paths {
		programs[i] = Program{strings.TrimSuffix(filepath.Base(path), ".scm"), schemeflow.Files(path)}
	}
	return programs, err
}

// Compiler returns the largest program of r7rs-benchmarks.
func Compiler() (Program, error) {
	dir, err := Find("r7rs-benchmarks/src")
	p := Program{Name: "compiler"}
	for _, name := range []string{"compiler.scm", "common.scm", "common-postlude.scm"} {
		p.Sources = append(p.Sources, schemeflow.Source{Name: filepath.Join(dir, name)})
	}
	return p, err
}
