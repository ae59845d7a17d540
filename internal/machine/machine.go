// Package machine runs CPS programs.
package machine

// A Machine runs programs against one set of globals.
type Machine struct{}
