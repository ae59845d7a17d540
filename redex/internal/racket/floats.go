package racket

import (
	"math"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// readSingleFlonum turns the symbols +inf.f and their like into the flonums that Racket reads them as.
func readSingleFlonum(form *Syntax) {
	switch form.Name() {
	case "+inf.f":
		form.Kind, form.Value = reader.Constant, datum.Flonum(math.Inf(1))
	case "-inf.f":
		form.Kind, form.Value = reader.Constant, datum.Flonum(math.Inf(-1))
	case "+nan.f", "-nan.f":
		form.Kind, form.Value = reader.Constant, datum.Flonum(math.NaN())
	}
}

// defineFloatBits converts between flonums and the signed integers that have their IEEE bits.
func (rt *Runtime) defineFloatBits() {
	isSingle := func(a Args) bool {
		if size := a.Int(1); size != 4 && size != 8 {
			a.Expected(1, "4 or 8 bytes")
		}
		return a.Int(1) == 4
	}
	rt.Define("%real->bits", 2, 2, func(a Args) datum.Value {
		x := float64(Arg[datum.Flonum](a, 0, "a flonum"))
		if isSingle(a) {
			return datum.Fixnum(int32(math.Float32bits(float32(x))))
		}
		return datum.Fixnum(math.Float64bits(x))
	})
	rt.Define("%bits->real", 2, 2, func(a Args) datum.Value {
		bits := Arg[datum.Fixnum](a, 0, "an integer")
		if isSingle(a) {
			return datum.Flonum(math.Float32frombits(uint32(bits)))
		}
		return datum.Flonum(math.Float64frombits(uint64(bits)))
	})
}
