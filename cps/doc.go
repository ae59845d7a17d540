// Package cps is schemeflow's intermediate language: partitioned
// continuation-passing style, after chapter 2 of Knauel's "A flow-analysis
// framework for realistic Scheme programs" (2008). It knows no source language;
// a language adds its own [Prim] values.
//
// A [Program] is a set of globals and a main procedure. The body of every
// [Lambda] is one [Call], whose continuations come before its arguments.
// Identity is by pointer; names only help the reader.
//
// # Invariants
//
//  1. The program is a tree: a lambda or call occurs once, and a variable is
//     bound once. Variables, globals and literals are shared by their uses.
//  2. A variable is used only in the scope of its binder.
//  3. Every call has the shape that its [Op] documents.
//  4. Continuation and jump variables are never values. A jump stays in its
//     procedure. A procedure uses the continuation of an enclosing one only
//     if it is [Lambda.Opaque]; that is how call/cc is written.
//  5. A call without continuations is trivial: it stands as an argument,
//     cannot fail, writes nothing, and is evaluated, left to right, when the
//     call around it is.
//  6. A global stands as an argument only if it has its one value by then.
//     Any other global is read by [OpGlobalRef].
//  7. Ids are dense, as [Program.Number] leaves them.
//
// CPS nests as deeply as a program is long, so a traversal should loop on the
// last continuation rather than recurse on it, as [Walk] does.
package cps
