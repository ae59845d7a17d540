// Package machine runs CPS programs. It is the oracle for the analysis and the
// passes, and evaluates macros and PreScheme's top level.
package machine

import "github.com/schemeflow/schemeflow/internal/datum"

// A Machine runs one program.
type Machine struct{}

// A Func is the concrete meaning of a primitive. It must not keep args.
type Func func(m *Machine, args []datum.Value) (datum.Value, error)
