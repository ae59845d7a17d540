package racket

import (
	"embed"
	"strings"
	"sync"
)

// The names that few models use are in libraries, so that the others do not pay
// for defining them. A library may use the prelude, but no other library.
//
//go:embed libraries/*.scm
var libraries embed.FS

// libraryOf maps each name to the file that defines it. A definition starts its line.
var libraryOf = sync.OnceValue(func() map[string]string {
	files := map[string]string{}
	entries, _ := libraries.ReadDir("libraries") // it is embedded
	for _, entry := range entries {
		for line := range strings.Lines(libraryText(entry.Name())) {
			if definer, rest, _ := strings.Cut(line, " "); strings.HasPrefix(definer, "(define") {
				name := strings.TrimLeft(rest, "(")
				files[name[:strings.IndexAny(name, " )\n")]] = entry.Name()
			}
		}
	}
	return files
})

func libraryText(file string) string {
	text, _ := libraries.ReadFile("libraries/" + file) // it is embedded
	return string(text)
}

// loadLibraryOf loads the library, if any, that defines a name.
func (rt *Runtime) loadLibraryOf(name string) error {
	file := libraryOf()[name]
	if file == "" || rt.loaded[file] {
		return nil
	}
	rt.loaded[file] = true
	return rt.Extend(file, libraryText(file))
}
