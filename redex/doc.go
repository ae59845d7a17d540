// Package redex runs executable models of programming languages that are
// written in the notation of PLT Redex: grammars, metafunctions, judgment forms
// and reduction relations. The same files run in Racket.
//
// [Load] reads a model. [Model.Test] runs its tests. [Model.Relation],
// [Model.Call], [Model.Judge] and [Model.Match] apply its definitions to terms,
// and [Model.Generator] makes random terms and searches them for counterexamples.
//
// Terms remember what they have matched, so a Model and the terms given to it
// are for one goroutine at a time. Load the model again for another goroutine.
package redex
