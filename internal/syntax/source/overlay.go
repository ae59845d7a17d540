package source

import (
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// An Overlay is the disk as one program sees it from an editor. Unsaved buffers lie
// over their files, nothing outside some folders can be read, and what has been read
// is remembered. Unlike other file systems it takes any path, from Root if relative.
type Overlay struct {
	// Root stands for the current folder.
	Root string
	// Readable lists the folders whose files may be read, by their real paths.
	Readable []string
	// Buffers has the text of each open file, by absolute path.
	Buffers map[string]string

	seen map[string]*sighting
}

// A sighting is what a path was when it was last looked at.
type sighting struct {
	exists, isRead, isReadByMacro bool
	text                          string
	// modified is zero for a buffer.
	modified time.Time
}

// ErrOutside says that a file is not in a folder that may be read.
var ErrOutside error = outsideError{}

type outsideError struct{}

func (outsideError) Error() string        { return "it is outside the workspace and the library folders" }
func (outsideError) Is(target error) bool { return target == fs.ErrPermission }

// IsDisk reports whether paths in files are those of the operating system.
func IsDisk(files fs.FS) bool {
	_, isOverlay := files.(*Overlay)
	return files == nil || isOverlay
}

// IsWithin reports whether a path is a folder, or is under it.
func IsWithin(path, folder string) bool {
	rest, ok := strings.CutPrefix(path, strings.TrimSuffix(folder, string(filepath.Separator)))
	return ok && (rest == "" || rest[0] == filepath.Separator)
}

// Path returns the absolute path of a name.
func (o *Overlay) Path(name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(o.Root, name)
}

// IsOwn reports whether a file is under Root, and not in a hidden folder such as .akku.
func (o *Overlay) IsOwn(name string) bool {
	path := o.Path(name)
	return IsWithin(path, o.Root) && !strings.Contains(strings.TrimPrefix(path, o.Root), string(filepath.Separator)+".")
}

// real follows links, so that none leads out of the readable folders.
func (o *Overlay) real(path string) (string, error) {
	resolved, err := filepath.EvalSymlinks(path)
	if err == nil && !slices.ContainsFunc(o.Readable, func(folder string) bool { return IsWithin(resolved, folder) }) {
		return "", &fs.PathError{Op: "open", Path: path, Err: ErrOutside}
	}
	return resolved, err
}

func (o *Overlay) stat(path string) (fs.FileInfo, error) {
	if text, isOpen := o.Buffers[path]; isOpen {
		return bufferInfo{filepath.Base(path), int64(len(text))}, nil
	}
	resolved, err := o.real(path)
	if err != nil {
		return nil, err
	}
	return os.Stat(resolved)
}

func (o *Overlay) sighting(path string) *sighting {
	if o.seen == nil {
		o.seen = map[string]*sighting{}
	}
	if o.seen[path] == nil {
		o.seen[path] = &sighting{}
	}
	return o.seen[path]
}

// Stat implements fs.StatFS.
func (o *Overlay) Stat(name string) (fs.FileInfo, error) {
	info, err := o.stat(o.Path(name))
	o.sighting(o.Path(name)).exists = err == nil
	return info, err
}

// ReadDir implements fs.ReadDirFS.
func (o *Overlay) ReadDir(name string) ([]fs.DirEntry, error) {
	resolved, err := o.real(o.Path(name))
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(resolved); err != nil || !info.IsDir() { // opening a pipe would wait
		return nil, &fs.PathError{Op: "readdir", Path: name, Err: fs.ErrInvalid}
	}
	return os.ReadDir(resolved)
}

// Open implements fs.FS. It refuses a pipe or a device, which could keep a reader waiting.
func (o *Overlay) Open(name string) (fs.File, error) {
	info, err := o.Stat(name)
	if err != nil {
		return nil, err
	}
	path := o.Path(name)
	text, err := o.text(path, info)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	seen := o.sighting(path)
	seen.isRead, seen.text, seen.modified = true, text, info.ModTime()
	return &memoryFile{bytes.NewReader([]byte(text)), bufferInfo{info.Name(), int64(len(text))}}, nil
}

func (o *Overlay) text(path string, info fs.FileInfo) (string, error) {
	if text, isOpen := o.Buffers[path]; isOpen {
		return text, nil
	}
	if !info.Mode().IsRegular() || info.Size() > MaxBytes {
		return "", errors.New("it is not a plain file within the limit on size")
	}
	text, err := os.ReadFile(path)
	return string(text), err
}

// Seen returns every path that has been looked for, found or not.
func (o *Overlay) Seen() []string { return slices.Collect(maps.Keys(o.seen)) }

// Read returns the files that have been opened.
func (o *Overlay) Read() []string {
	return slices.DeleteFunc(o.Seen(), func(path string) bool { return !o.HasRead(path) })
}

// HasRead reports whether a file has been opened.
func (o *Overlay) HasRead(path string) bool { return o.seen[path] != nil && o.seen[path].isRead }

// Changed returns the files whose text is no longer what was read. It reports false
// if a file has come or gone, or if one that a macro has read has changed.
func (o *Overlay) Changed() (paths []string, onlySources bool) {
	for path, seen := range o.seen {
		info, err := o.stat(path)
		if seen.exists != (err == nil) {
			return nil, false
		}
		if !seen.isRead || err != nil || !seen.modified.IsZero() && info.ModTime().Equal(seen.modified) && info.Size() == int64(len(seen.text)) {
			continue
		}
		if text, err := o.text(path, info); err != nil || text != seen.text && seen.isReadByMacro {
			return nil, false
		} else if text != seen.text {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return paths, true
}

// ForMacros returns the overlay as running code sees it.
func (o *Overlay) ForMacros() fs.FS { return macroView{o} }

type macroView struct{ *Overlay }

func (v macroView) Open(name string) (fs.File, error) {
	v.sighting(v.Path(name)).isReadByMacro = true
	return v.Overlay.Open(name)
}

type memoryFile struct {
	*bytes.Reader
	info bufferInfo
}

func (f *memoryFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (*memoryFile) Close() error                 { return nil }

type bufferInfo struct {
	name string
	size int64
}

func (i bufferInfo) Name() string     { return i.name }
func (i bufferInfo) Size() int64      { return i.size }
func (bufferInfo) Mode() fs.FileMode  { return 0o444 }
func (bufferInfo) ModTime() time.Time { return time.Time{} }
func (bufferInfo) IsDir() bool        { return false }
func (bufferInfo) Sys() any           { return nil }
