package load

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// findLibraryFile returns the file for the library whose name gives this path.
// The importer's dialect decides between two files in one folder.
func (l *loader) findLibraryFile(file string, inChezFile bool) (string, bool) {
	extensions := []string{".sld", ".scm", ".chezscheme.sls", ".sls", ".ss", ".sch"}
	if inChezFile {
		extensions = []string{".chezscheme.sls", ".ss", ".sls", ".scm", ".sch", ".sld"}
	}
	var names []string
	for _, spelled := range slices.Compact([]string{file, percentEncoded(file)}) {
		for _, extension := range extensions {
			names = append(names, spelled+extension)
		}
	}
	if found, ok := l.files.Find(l.ownLibraryDirs(), names...); ok {
		return found, true
	}
	for _, dir := range l.installedLibraryDirs() {
		if found, ok := l.files.Find([]string{dir}, names...); ok {
			if !slices.Contains(l.installedDirsUsed, dir) {
				l.installedDirsUsed = append(l.installedDirsUsed, dir)
			}
			return found, true
		}
	}
	return "", false
}

func (l *loader) ownLibraryDirs() []string {
	return slices.Concat(l.options.IncludeDirs, l.sourceDirs, []string{"."}, l.scriptDirs)
}

// noteSearchPaths finds the folders that a script names in a call such as
// (library-directories '("lib")), which Chez Scheme runs before it imports.
func (l *loader) noteSearchPaths(forms []*reader.Syntax) {
	for _, form := range forms {
		if !namesSearchPaths(form) {
			continue
		}
		for parts := form.Items[1:]; len(parts) > 0; parts = parts[1:] {
			if text, ok := parts[0].Value.(*datum.String); ok {
				l.scriptDirs = append(l.scriptDirs, chezLibraryDirs(text.String())...)
			} else if !parts[0].Shared {
				parts = slices.Concat(parts, parts[0].Items)
			}
		}
	}
}

func namesSearchPaths(form *reader.Syntax) bool {
	return form.Head() == "library-directories" || form.Head() == "source-directories"
}

// searchPathProcedure returns the parameter by which macros find files to
// include, if that is what name is. It leaves out the installed folders that no
// library has come from, which may hold other versions of those files.
func (l *loader) searchPathProcedure(name string) *machine.Builtin {
	if name != "library-directories" && name != "source-directories" {
		return nil
	}
	var assigned datum.Value
	return &machine.Builtin{Name: name, Run: func(_ *machine.Machine, args []datum.Value) (datum.Value, error) {
		if len(args) > 0 {
			assigned = args[0]
		}
		if assigned != nil {
			return assigned, nil
		}
		var dirs []datum.Value
		for _, dir := range slices.Concat(l.ownLibraryDirs(), l.installedDirsUsed) {
			if name == "source-directories" {
				dirs = append(dirs, datum.NewString(dir))
			} else {
				dirs = append(dirs, datum.Cons(datum.NewString(dir), datum.NewString(dir)))
			}
		}
		return datum.List(dirs...), nil
	}}
}

// installedLibraryDirs lists where Akku, the user and the system keep libraries.
func (l *loader) installedLibraryDirs() []string {
	const akku = ".akku/lib"
	dirs := []string{akku}
	for _, dir := range l.sourceDirs {
		// A project's programs are at its root, or in a folder such as bin or tests.
		dirs = append(dirs, filepath.Join(dir, akku), filepath.Join(dir, "..", akku))
	}
	if !source.IsDisk(l.options.FS) {
		return dirs
	}
	return append(dirs, systemLibraryDirs()...)
}

// InstalledDirs lists the folders outside a project in which libraries are looked for.
func InstalledDirs() []string { return append(systemLibraryDirs(), systemSLIBDirs()...) }

func systemLibraryDirs() []string {
	return slices.Concat(chezLibraryDirs(os.Getenv("CHEZSCHEMELIBDIRS")), []string{"/usr/local/share/r6rs", "/usr/share/r6rs", "/usr/local/share/snow", "/usr/share/snow"})
}

// chezLibraryDirs returns the source folders of a list such as a:b::obj:c, in
// which two separators put an object folder after a source folder.
func chezLibraryDirs(list string) (dirs []string) {
	parts := filepath.SplitList(list)
	for i := 0; i < len(parts); i++ {
		if parts[i] == "" {
			i++
		} else {
			dirs = append(dirs, parts[i])
		}
	}
	return dirs
}

// percentEncoded spells a path as R6RS packages do for file systems that refuse
// some characters: srfi/:2/and-let* is srfi/%3a2/and-let%2a.
func percentEncoded(file string) string {
	var encoded strings.Builder
	for _, c := range []byte(file) {
		if strings.IndexByte(`:*?"<>|\%!`, c) >= 0 {
			fmt.Fprintf(&encoded, "%%%02x", c)
		} else {
			encoded.WriteByte(c)
		}
	}
	return encoded.String()
}

// builtInSRFI returns our (srfi 1) for R6RS's (srfi :1) or (srfi :1 lists), or nil.
func (l *loader) builtInSRFI(name *reader.Syntax) *module {
	parts, _ := splitVersion(name)
	if name.Head() != "srfi" || len(parts) < 2 || len(parts) > 3 {
		return nil
	}
	digits, hasColon := strings.CutPrefix(parts[1].Name(), ":")
	n, err := strconv.ParseUint(digits, 10, 16)
	if !hasColon || err != nil {
		return nil
	}
	return l.findModule(expand.List(name.Pos, parts[0], expand.Constant(name.Pos, datum.Fixnum(n))))
}
