package prim

import (
	"math"
	"math/bits"
	"reflect"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/runtime/number"
)

const (
	maxHash = 1<<30 - 1
	// hashedParts is how many parts of a structure its hash depends on.
	hashedParts = 64
)

func hashDecls() []Decl {
	anyHash := alwaysGives(absdomain.Range(0, maxHash))
	return []Decl{
		declare("%hash", 1, 1).reading(allData).askingRecords().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				h := hasher{parts: hashedParts}
				h.addContents(args[0])
				return h.result(), nil
			}, anyHash),
		declare("%hash-by-identity", 1, 1).means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				var h hasher
				h.addIdentity(args[0])
				return h.result(), nil
			}, anyHash),
	}
}

// A hasher has no random seed, so that tables of data are in the same order in every run.
type hasher struct {
	sum   uint64
	parts int
}

func (h *hasher) result() datum.Value { return datum.Fixnum(h.sum >> 32 & maxHash) }

func (h *hasher) add(word uint64) {
	h.sum = (bits.RotateLeft64(h.sum, 23) ^ word + 1) * 0x9e3779b97f4a7c15
}

func addEach[T byte | rune](h *hasher, units []T) {
	for _, unit := range units {
		h.add(uint64(unit))
	}
}

func (h *hasher) addContents(v datum.Value) {
	if h.parts--; h.parts < 0 {
		return
	}
	h.add(uint64(v.Kind()))
	switch v := v.(type) {
	case *datum.Pair:
		h.addContents(v.Car)
		h.addContents(v.Cdr)
	case *datum.Vector:
		for _, item := range v.Items[:min(len(v.Items), h.parts)] {
			h.addContents(item)
		}
	case *datum.String:
		addEach(h, v.Runes)
	case *datum.Bytevector:
		addEach(h, v.Bytes)
	case *datum.Record:
		if isContainer(v) {
			h.addContents(v.Fields[0])
		} else {
			h.addIdentity(v)
		}
	default:
		h.addIdentity(v)
	}
}

func (h *hasher) addIdentity(v datum.Value) {
	switch v := v.(type) {
	case datum.Fixnum:
		h.add(uint64(v))
	case datum.Char:
		h.add(uint64(v))
	case datum.Symbol:
		addEach(h, []byte(v.Name()))
	case datum.Flonum:
		if !math.IsNaN(float64(v)) {
			h.add(math.Float64bits(float64(v)))
		}
	case *datum.Bignum, *datum.Ratio, *datum.Complex:
		addEach(h, []byte(number.Format(v, 10)))
	default:
		// Go does not move what is on its heap.
		if object := reflect.ValueOf(v); object.Kind() == reflect.Pointer {
			h.add(uint64(object.Pointer()))
		}
	}
}
