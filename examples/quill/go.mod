module example.com/quill

go 1.26.0

require github.com/schemeflow/schemeflow v0.0.0

require (
	github.com/bits-and-blooms/bitset v1.30.0 // indirect
	github.com/dominikbraun/graph v0.23.0 // indirect
	github.com/emirpasic/gods v1.18.1 // indirect
	golang.org/x/sys v0.51.0 // indirect
	golang.org/x/term v0.49.0 // indirect
	golang.org/x/text v0.45.0 // indirect
)

replace github.com/schemeflow/schemeflow => ../..
