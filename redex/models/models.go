// Package models holds schemeflow's Redex models, which docs/models.md describes.
// The same files run in Racket.
package models

import (
	"embed"
	"io/fs"
)

//go:embed cps/*.rkt
var files embed.FS

// CPS is the file, in [Files], that provides the model of the CPS semantics.
const CPS = "cps/model.rkt"

// Files returns the model of the CPS semantics, for redex.Options.FS.
func Files() fs.FS { return files }
