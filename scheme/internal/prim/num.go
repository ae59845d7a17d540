package prim

func numberDecls() []Decl { return nil }
