package racket

import (
	"embed"
	"regexp"
	"strings"
	"sync"
)

// The names that few models use are in libraries, so that the others do not pay
// for defining them. A library may use the prelude, but no other library.
//
//go:embed libraries/*.scm
var libraries embed.FS

// libraryOf maps each name to the file that defines it.
var libraryOf = sync.OnceValue(func() map[string]string {
	definition := regexp.MustCompile(`^\(define\S* \(*([^\s)]+)`)
	files := map[string]string{}
	entries, _ := libraries.ReadDir("libraries") // it is embedded
	for _, entry := range entries {
		for line := range strings.Lines(libraryText(entry.Name())) {
			if found := definition.FindStringSubmatch(line); found != nil {
				files[found[1]] = entry.Name()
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
