package prim

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/runtime/printer"
)

// An instance of an R6RS record type is a record that holds its rtd, and then
// the fields of its ancestors and its own.
const (
	rtdField = iota
	firstField
)

// hostRecords are the types that Chez Scheme may make of records, which
// reflection can then look into.
const hostRecords = Record | Error | Environment | Foreign | Port

// rtdOf returns the type of an instance, and nil for any other value.
func rtdOf(v datum.Value) *datum.Record {
	if record, ok := v.(*datum.Record); ok && len(record.Fields) > 0 {
		if rtd := asRTD(record.Fields[rtdField]); rtd != nil && layoutOf(rtd).tag == record.Tag {
			return rtd
		}
	}
	return nil
}

func isSubtype(rtd *datum.Record, of datum.Value) bool {
	for rtd != nil && datum.Value(rtd) != of {
		rtd = parentOf(rtd)
	}
	return rtd != nil
}

func isInstance(v, rtd datum.Value) bool { return isSubtype(rtdOf(v), rtd) }

func newInstance(rtd *datum.Record, fields ...datum.Value) *datum.Record {
	held := make([]datum.Value, firstField, firstField+len(fields))
	held[rtdField] = rtd
	return &datum.Record{Tag: layoutOf(rtd).tag, Fields: append(held, fields...)}
}

// instanceDecls declares what the procedures of a record type do. The operands
// are an instance, an rtd, the place of a field, and a new value.
//
// define-record-type uses the plain and the sealed ones, with an rtd that it has
// made and a literal place. The procedural layer uses the reflected ones.
func instanceDecls() []Decl {
	decls := []Decl{
		declare("%instance", 1, unbounded).enabling(traits.MakesRecords).writtenAs(MakeInstance).allocating().means(
			func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
				rtd := asRTD(args[0])
				if rtd == nil || layoutOf(rtd).size() != len(args)-1 {
					return nil, errMalformed
				}
				return newInstance(rtd, args[1:]...), nil
			},
			func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return newInstances(s, args[0], func(int) []absdomain.Value { return args[1:] }, args[1:]...)
			}),
		declare("%list->instance", 2, 2).failing(cps.CheckOther).reading(Cars|Cdrs).allocating().means(runListToInstance, evalListToInstance),
		declare("%transparent?", 1, 1).predicate().means(
			func(m *machine.Machine, args []datum.Value) (datum.Value, error) {
				return datum.Bool(visibleRTD(m, args[0]) != nil), nil
			},
			func(_ *absdomain.Store, args []absdomain.Value) absdomain.Value {
				return outcomes(args[0].May(hostRecords), true)
			}),
		declare("record-rtd", 1, 1, hostRecords).means(
			func(m *machine.Machine, args []datum.Value) (datum.Value, error) {
				if rtd := visibleRTD(m, args[0]); rtd != nil {
					return rtd, nil
				}
				return nil, machine.WrongType(0, "a record", args[0])
			}, evalRecordRTD),
		instanceTest("%reflected-instance?"), instanceRef("%reflected-ref", hostRecords), instanceSet("%reflected-set!", hostRecords),
	}
	for _, sealed := range []bool{false, true} {
		prefix := "%instance"
		if sealed {
			prefix = "%sealed"
		}
		test := instanceTest(prefix + "?").writtenAs(TestInstance)
		test.WhenTrue = Record
		for _, d := range []Decl{
			test, instanceRef(prefix+"-ref", Record).writtenAs(InstanceRef), instanceSet(prefix+"-set!", Record).writtenAs(InstanceSet),
		} {
			d.Sealed = sealed
			decls = append(decls, d)
		}
	}
	return decls
}

func instanceTest(name string) Decl {
	return declare(name, 2, 2).predicate().means(
		func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			return datum.Bool(isInstance(args[0], args[1])), nil
		},
		func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
			return outcomes(!instancesIn(s, args[0], args[1]).IsEmpty(), !othersIn(s, args[0], args[1]).IsEmpty())
		}).assuming(func(s *absdomain.Store, args []absdomain.Value, outcome bool) {
		if outcome {
			args[0] = instancesIn(s, args[0], args[1])
		} else {
			args[0] = othersIn(s, args[0], args[1])
		}
	})
}

// accessing starts the declaration of a read or a write. CheckOther fails on an
// instance of a type that another run of the same definition has made.
func accessing(name string, operands int, types absdomain.Types) Decl {
	return declare(name, operands, operands, types, unchecked).failing(cps.CheckOther).inRole(vocabulary.ChecksTag).narrowing()
}

func instanceRef(name string, types absdomain.Types) Decl {
	return accessing(name, 3, types).reading(Fields).means(
		func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			field, err := instanceField(args)
			if err != nil {
				return nil, err
			}
			return *field, nil
		},
		func(s *absdomain.Store, args []absdomain.Value) (loaded absdomain.Value) {
			if !eachField(s, args, func(o absdomain.Object, field int) { loaded = s.Join(loaded, s.Read(o, field)) }) {
				loaded = s.Join(loaded, s.Unknown())
			}
			return loaded
		})
}

func instanceSet(name string, types absdomain.Types) Decl {
	return accessing(name, 4, types).writing(Fields).means(
		func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
			field, err := instanceField(args)
			if err == nil {
				*field = args[3]
			}
			return datum.Unspecified, err
		},
		func(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
			if !eachField(s, args, func(o absdomain.Object, field int) { s.Write(o, field, args[3]) }) {
				expose(s, args[3])
			}
			return provided(!args[0].IsEmpty(), Unspecified)
		})
}

func instanceField(args []datum.Value) (*datum.Value, error) {
	rtd, actual := asRTD(args[1]), rtdOf(args[0])
	if rtd == nil {
		return nil, errMalformed
	}
	if !isSubtype(actual, rtd) {
		failure := machine.WrongType(0, "a record of type "+layoutOf(rtd).name.Name(), args[0])
		for ; actual != nil; actual = parentOf(actual) {
			if definition := layoutOf(rtd).definition; definition != nil && layoutOf(actual).definition == definition {
				failure.Check = cps.CheckOther
				failure.Message += ", whose type another run of the definition has made"
				break
			}
		}
		return nil, failure.Saying("~s is not of type ~s", args[0], rtd)
	}
	fields := args[0].(*datum.Record).Fields[firstField:]
	if i, ok := within(args[2], 0, len(fields)-1); ok {
		return &fields[i], nil
	}
	return nil, errMalformed
}

// eachField is the abstract instanceField. It narrows the instance, visits the
// fields that may be meant, and reports whether those are all.
func eachField(s *absdomain.Store, args []absdomain.Value, visit func(o absdomain.Object, field int)) (complete bool) {
	instances := instancesIn(s, args[0], args[1])
	if instances != args[0] || instances.Open() != 0 {
		s.Fail(cps.CheckArg(0))
	}
	switch rtds := s.Objects(args[1]); {
	case args[1].Open() != 0 || len(rtds) != 1 || !isRTDShape(s.ShapeOf(rtds[0])):
		s.Fail(cps.CheckArg(0) | cps.CheckOther)
	case lineageOf(s, rtds[0]).isSingle() || instances.IsEmpty():
	case lineageOf(s, rtds[0]).isProcedural():
		s.Fail(cps.CheckArg(0))
	default:
		s.Fail(cps.CheckOther)
	}
	if args[0] = instances; args[1].Open() != 0 {
		expose(s, instances)
		return instances.IsEmpty()
	}
	lo, hi := args[2].Range()
	for _, o := range s.Objects(instances) {
		for i := max(lo, 0); i <= min(hi, int64(s.ShapeOf(o).Fields-firstField-1)); i++ {
			visit(o, firstField+int(i))
		}
	}
	return instances.Open() == 0
}

// instancesIn returns the part of v that may be an instance of one of the rtds.
func instancesIn(s *absdomain.Store, v, rtds absdomain.Value) absdomain.Value {
	if rtds.Open()&Record != 0 {
		return s.Only(v, hostRecords)
	}
	types := s.Objects(rtds)
	return s.Filter(s.Only(v, Record), func(o absdomain.Object) bool {
		return slices.ContainsFunc(types, func(rtd absdomain.Object) bool {
			return isRTDShape(s.ShapeOf(rtd)) && lineageOf(s, rtd).includes(s.ShapeOf(o))
		})
	})
}

// MeetsNoSubtype reports whether rtds is one type, and v holds no instance of a type that extends it.
func MeetsNoSubtype(s *absdomain.Store, v, rtds absdomain.Value) bool {
	types := s.Objects(rtds)
	if v.Open()&Record != 0 || v.May(hostRecords&^Record) || rtds.Open() != 0 || len(types) != 1 || !isRTDShape(s.ShapeOf(types[0])) {
		return false
	}
	line := lineageOf(s, types[0])
	return line.isSingle() && !line.isStandard() && !slices.ContainsFunc(s.Objects(instancesIn(s, v, rtds)), func(o absdomain.Object) bool {
		return s.ShapeOf(o).Tag != string(line)
	})
}

// othersIn returns the part of v that may be no instance of one of the rtds.
func othersIn(s *absdomain.Store, v, rtds absdomain.Value) absdomain.Value {
	types := s.Objects(rtds)
	if rtds.Open() != 0 || len(types) != 1 || !isRTDShape(s.ShapeOf(types[0])) || !lineageOf(s, types[0]).isSingle() {
		return v
	}
	line := lineageOf(s, types[0])
	return s.Filter(v, func(o absdomain.Object) bool { return !line.includes(s.ShapeOf(o)) })
}

// newInstances makes an instance of each of the rtds, with the fields that it
// gets for their number. An instance of an unknown type exposes the contents.
func newInstances(s *absdomain.Store, rtds absdomain.Value, fields func(count int) []absdomain.Value, contents ...absdomain.Value) absdomain.Value {
	rtds = onlyRTDs(s, rtds)
	made := absdomain.Of(rtds.Open())
	for _, rtd := range s.Objects(rtds) {
		line := lineageOf(s, rtd)
		values := fields(line.size())
		if len(values) != line.size() {
			continue
		}
		o, ok := newOfShape(s, absdomain.Shape{Type: Record, Tag: string(line), Fields: firstField + len(values)})
		if !ok {
			made = s.Join(made, absdomain.Of(Record))
			continue
		}
		s.Write(o, rtdField, s.ValueOf(rtd))
		for i, value := range values {
			s.Write(o, firstField+i, value)
		}
		made = s.Join(made, s.ValueOf(o))
	}
	if made.Open() != 0 {
		expose(s, rtds)
		expose(s, made)
		for _, value := range contents {
			expose(s, value)
		}
	}
	return made
}

func runListToInstance(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
	rtd := asRTD(args[0])
	fields, isList := datum.Items(args[1])
	if rtd == nil || !isList {
		return nil, errMalformed
	}
	if layout := layoutOf(rtd); len(fields) != layout.size() {
		return nil, invalid("incorrect number of arguments to the constructor of ~s", rtd)
	}
	return newInstance(rtd, fields...), nil
}

func evalListToInstance(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	if args[0].Open() != 0 {
		s.Fail(cps.CheckOther)
	}
	return newInstances(s, args[0], func(count int) (fields []absdomain.Value) {
		for rest := args[1]; ; rest = s.Load(rest, Pair, CdrField) {
			wanted := Pair
			if len(fields) == count {
				wanted = Null
			}
			if !rest.Is(wanted) {
				s.Fail(cps.CheckOther)
			}
			switch {
			case !rest.May(wanted):
				return make([]absdomain.Value, count+1)
			case wanted == Null:
				return fields
			}
			fields = append(fields, s.Load(rest, Pair, CarField))
		}
	}, args[1])
}

// visibleRTD returns the type of a record that is not opaque, and otherwise nil.
func visibleRTD(m *machine.Machine, v datum.Value) *datum.Record {
	if rtd := rtdOf(v); rtd != nil && !layoutOf(rtd).opaque {
		return rtd
	}
	if isCompound(v) {
		return runtimeOf(m).recordTypes.standard(compoundTypeName)
	}
	if asRTD(v) != nil {
		return runtimeOf(m).recordTypes.standard(baseTypeName)
	}
	return nil
}

func evalRecordRTD(s *absdomain.Store, args []absdomain.Value) absdomain.Value {
	s.Fail(cps.CheckArg(0)) // the type may be opaque
	instances := s.Filter(s.Only(args[0], Record), func(o absdomain.Object) bool { return isInstanceShape(s.ShapeOf(o)) })
	rtds := s.Only(s.Load(instances, Record, rtdField), Record)
	if instances != args[0] {
		return s.Join(rtds, absdomain.Of(Record))
	}
	return rtds
}

// recordText returns how Chez Scheme prints a record of R6RS, an rtd or a
// condition, and false for any other value.
func recordText(v datum.Value) (string, bool) {
	const maxDepth = 8 // records may form a cycle
	return nestedRecordText(v, maxDepth)
}

func nestedRecordText(v datum.Value, depth int) (string, bool) {
	rtd := rtdOf(v)
	switch {
	case isCompound(v):
		return "#<compound condition>", true
	case asRTD(v) != nil:
		return "#<record type " + layoutOf(asRTD(v)).name.Name() + ">", true
	case rtd == nil:
		return "", false
	case isSimpleCondition(v):
		return "#<condition " + layoutOf(rtd).name.Name() + ">", true
	case layoutOf(rtd).opaque || depth == 0:
		return "#<" + layoutOf(rtd).name.Name() + ">", true
	}
	words := []string{layoutOf(rtd).uid.Name()}
	if pretty, unique, ok := layoutOf(rtd).uid.GensymNames(); ok {
		words[0] = "#{" + pretty + " " + unique + "}"
	}
	for _, field := range v.(*datum.Record).Fields[firstField:] {
		text, isRecord := nestedRecordText(field, depth-1)
		if !isRecord {
			text = printer.Write(field)
		}
		words = append(words, text)
	}
	return "#[" + strings.Join(words, " ") + "]", true
}

// fitsInstanceOrRTD reports whether an object of this shape can stand for a
// record of R6RS or an rtd. Types that share a size are not told apart.
func fitsInstanceOrRTD(v *datum.Record, shape absdomain.Shape) bool {
	return isRTDShape(shape) && asRTD(v) != nil || isInstanceShape(shape) && rtdOf(v) != nil
}
