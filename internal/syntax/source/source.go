// Package source reads the files of a program, within stated limits.
package source

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/inputs"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// The limits on one program. A file that is included twice counts twice.
const (
	MaxBytes = 64 << 20
	MaxFiles = 10_000
)

// Files reads the files of one program.
type Files struct {
	// FS, if set, takes the place of the operating system's files.
	FS fs.FS
	// Limit, if set, takes the place of MaxBytes.
	Limit int

	bytes, files int
}

// Read decodes text or, if that is nil, the file with this name.
func (f *Files) Read(name string, text []byte) (*cps.File, error) {
	if text == nil {
		var err error
		if text, err = f.contents(name); err != nil {
			if failed, ok := errors.AsType[*fs.PathError](err); ok {
				err = failed.Err
			}
			return nil, fmt.Errorf("cannot read %s: %w", name, err)
		}
	}
	f.bytes, f.files = f.bytes+len(text), f.files+1
	if f.bytes > f.limit() || f.files > MaxFiles {
		return nil, &cps.Error{Limit: true, Message: fmt.Sprintf("with %s the program has more than %d MiB or %d files", name, f.limit()>>20, MaxFiles)}
	}
	return reader.Decode(name, text)
}

func (f *Files) limit() int { return cmp.Or(f.Limit, MaxBytes) }

func (f *Files) contents(name string) (text []byte, err error) {
	var file fs.File
	if f.FS != nil {
		file, err = f.FS.Open(path.Clean(name))
	} else {
		file, err = inputs.Open(name)
	}
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 && info.Size() <= int64(f.limit()) {
		text = make([]byte, info.Size())
		_, err = io.ReadFull(file, text)
		return text, err
	}
	return io.ReadAll(io.LimitReader(file, int64(f.limit())+1))
}

// Find returns the first file that has one of the names in one of the directories.
func (f *Files) Find(dirs []string, names ...string) (string, bool) {
	for _, dir := range dirs {
		for _, name := range names {
			if found := f.join(dir, name); f.isFile(found) {
				return found, true
			}
		}
	}
	return "", false
}

// Dir returns the directory of a file.
func (f *Files) Dir(name string) string {
	if f.FS != nil {
		return path.Dir(name)
	}
	return filepath.Dir(name)
}

func (f *Files) join(dir, name string) string {
	switch {
	case filepath.IsAbs(name) && IsDisk(f.FS):
		return name
	case f.FS != nil:
		return path.Join(dir, name)
	}
	return filepath.Join(dir, name)
}

func (f *Files) isFile(name string) bool {
	var info fs.FileInfo
	var err error
	if f.FS != nil {
		info, err = fs.Stat(f.FS, name)
	} else {
		info, err = os.Stat(name)
	}
	return err == nil && !info.IsDir()
}
