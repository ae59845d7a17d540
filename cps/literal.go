package cps

// A LiteralKind says which fields of a Literal hold its value.
type LiteralKind uint8

// The kinds of literal.
const (
	Unspecified LiteralKind = iota
	Undefined               // marks a variable that has no value yet
	Null                    // the empty list
	EOF
	Bool   // Int is 0 or 1
	Int    // Int
	Float  // Float
	Number // Text, in Scheme's notation: a big integer, ratio or complex number
	Char   // Int is the code point
	String // Text
	Symbol // Text
	Bytes  // Text holds the bytes
	List   // Items, at least one, ending in Tail or, if that is nil, the empty list
	Vector // Items
)

// A Literal is a constant. One *Literal is one object at run time, however many
// calls use it, and literals may share parts or form cycles.
type Literal struct {
	Kind  LiteralKind
	Int   int64
	Float float64
	Text  string
	Items []*Literal
	Tail  *Literal
}
