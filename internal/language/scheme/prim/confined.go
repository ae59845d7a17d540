package prim

import (
	"bytes"
	"io"
	"io/fs"

	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/port"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

// confined returns a primitive that reads Host.Files where decl reads the
// operating system's files, or decl if it reads none.
func (r *Runtime) confined(decl *Decl) *Decl {
	var run func(name datum.Value) (datum.Value, error)
	switch qualified.Bare(decl.Name) {
	case "open-input-file":
		run = func(name datum.Value) (datum.Value, error) { return r.openConfined(name, port.Textual) }
	case "open-binary-input-file":
		run = func(name datum.Value) (datum.Value, error) { return r.openConfined(name, port.Binary) }
	case "%open-to-read":
		run = r.openConfinedDevice
	case "file-exists?":
		run = func(name datum.Value) (datum.Value, error) {
			return datum.Bool(r.confinedKind(name) != datum.False), nil
		}
	case "%file-kind":
		run = func(name datum.Value) (datum.Value, error) { return r.confinedKind(name), nil }
	case "directory-list":
		run = func(name datum.Value) (datum.Value, error) {
			entries, err := fs.ReadDir(r.host.Files, textOf(name))
			names := make([]datum.Value, len(entries))
			for i, entry := range entries {
				names[i] = datum.NewString(entry.Name())
			}
			return datum.List(names...), fileFailure(name, err)
		}
	default:
		return decl
	}
	confined := *decl
	confined.Run = func(_ *machine.Machine, args []datum.Value) (datum.Value, error) { return run(args[0]) }
	return &confined
}

func (r *Runtime) confinedKind(name datum.Value) datum.Value {
	switch info, err := fs.Stat(r.host.Files, textOf(name)); {
	case err != nil:
		return datum.False
	case info.IsDir():
		return datum.Intern("directory")
	}
	return datum.Intern("regular")
}

// readConfined takes a whole file into memory, which counts against Host.MaxData.
func (r *Runtime) readConfined(name datum.Value) (*bytes.Reader, error) {
	text, err := fs.ReadFile(r.host.Files, textOf(name))
	r.data += int64(len(text))
	return bytes.NewReader(text), err
}

func (r *Runtime) openConfined(name datum.Value, kind port.Mode) (datum.Value, error) {
	text, err := r.readConfined(name)
	if err != nil {
		return nil, ioFailure(machine.FileError, err)
	}
	return port.Reading(text, port.Input|kind, nil), nil
}

func (r *Runtime) openConfinedDevice(name datum.Value) (datum.Value, error) {
	text, err := r.readConfined(name)
	if err != nil {
		return nil, fileFailure(name, err)
	}
	return port.On(&port.Device{
		Name: textOf(name), Read: text.Read,
		Position: func() (int64, error) { return text.Seek(0, io.SeekCurrent) },
		SetPosition: func(position int64) error {
			_, err := text.Seek(position, io.SeekStart)
			return err
		},
		Length: func() (int64, error) { return text.Size(), nil },
	}, port.Binary), nil
}
