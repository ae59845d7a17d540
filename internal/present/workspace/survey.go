package workspace

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/frontend/project"
	"github.com/schemeflow/schemeflow/internal/frontend/scheme/load"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// A survey is what the text of the workspace's files says of them, before anything
// is expanded. It only proposes programs: loading one shows whether it uses a file.
// It does not change once it is made.
type survey struct {
	folders []string
	files   map[string]*surveyed
	// declaring lists the files that declare each library, and users those that import or include each file.
	declaring, users map[string][]string
}

// A surveyed is the summary of one file.
type surveyed struct {
	modified time.Time
	// libraries maps the name of each that it declares to what that exports.
	libraries map[string][]string
	imports   []string
	// includes has the files that it includes or loads, and mentions its other strings that
	// look like the names of files: R6RS programs include by macros of their own.
	includes, mentions []string
	definitions        []Definition
	// isIncluded says that it is part of another file.
	isIncluded bool
}

// maxSurveyed bounds the files that are looked at.
const maxSurveyed = 20_000

// refreshed returns a survey of the folders, reading only the files that have changed.
func (s *survey) refreshed(folders []string, buffers map[string]string) *survey {
	fresh := &survey{folders: folders, files: map[string]*surveyed{}, declaring: map[string][]string{}, users: map[string][]string{}}
	for _, folder := range folders {
		paths, _ := project.SchemeFiles(folder) // those before a folder that cannot be read will do
		for _, path := range paths[:min(len(paths), maxSurveyed)] {
			if file := s.summary(path, buffers); file != nil {
				fresh.files[path] = file
			}
		}
	}
	paths := slices.Sorted(maps.Keys(fresh.files))
	for _, path := range paths {
		for name := range fresh.files[path].libraries {
			fresh.declaring[name] = append(fresh.declaring[name], path)
		}
	}
	for _, path := range paths {
		fresh.noteUses(path)
	}
	return fresh
}

func (s *survey) summary(path string, buffers map[string]string) *surveyed {
	if text, isOpen := buffers[path]; isOpen {
		return summarise(text)
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	if old := s.files[path]; old != nil && old.modified.Equal(info.ModTime()) {
		kept := *old
		kept.isIncluded = false
		return &kept
	}
	summary := summarise(ReadText(path))
	summary.modified = info.ModTime()
	return summary
}

// ReadText returns the text of one of the workspace's files on disk, or "".
func ReadText(path string) string {
	dir := filepath.Dir(path)
	return (&recipe{root: dir, readable: realPaths([]string{dir})}).texts(nil, nil).read(path)
}

func summarise(text string) *surveyed {
	o := outline.Of(text)
	file := &surveyed{libraries: map[string][]string{}, definitions: Definitions(o)}
	for _, form := range o.All() {
		switch head := form.Head(); {
		case len(form.Items) < 2:
		case IsLibrary(form):
			file.libraries[libraryName(form.Items[1])] = exportsOf(form)
		case head == "import":
			for _, set := range form.Items[1:] {
				for len(set.Items) > 1 && set.Items[1].Kind == outline.List && isImportModifier(set.Head()) {
					set = set.Items[1]
				}
				file.imports = append(file.imports, libraryName(set))
			}
		case head != "":
			file.noteFileNames(form)
		}
	}
	return file
}

func (file *surveyed) noteFileNames(form *outline.Form) {
	for _, item := range form.Items[1:] {
		switch name, head := strings.Trim(item.Text(), `"`), form.Head(); {
		case item.Kind != outline.String:
		case strings.HasPrefix(head, "include") || head == "load":
			file.includes = append(file.includes, strings.Clone(name))
		case strings.HasPrefix(filepath.Ext(name), ".s"):
			file.mentions = append(file.mentions, strings.Clone(name))
		}
	}
}

// IsLibrary reports whether a form declares a library.
func IsLibrary(form *outline.Form) bool {
	head := form.Head()
	return (head == "define-library" || head == "library" && form.Parent == nil) && len(form.Items) > 1
}

func isImportModifier(head string) bool {
	return slices.Contains([]string{"only", "except", "prefix", "rename", "for", "library"}, head)
}

// libraryName leaves out a version.
func libraryName(form *outline.Form) string {
	var parts []string
	for _, part := range form.Items {
		if part.Kind != outline.List {
			parts = append(parts, part.Text())
		}
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func exportsOf(library *outline.Form) (names []string) {
	var specs []*outline.Form
	for _, declaration := range library.Items {
		if declaration.Head() == "export" {
			specs = append(specs, declaration.Items[1:]...)
		}
	}
	for ; len(specs) > 0; specs = specs[1:] {
		switch spec, last := specs[0], len(specs[0].Items)-1; {
		case spec.Kind == outline.Name:
			names = append(names, strings.Clone(spec.Text()))
		case last > 0 && spec.Items[last].Kind == outline.List: // R6RS's (rename (inner outer) ...)
			specs = append(specs, spec.Items[1:]...)
		case last > 0:
			specs = append(specs, spec.Items[last])
		}
	}
	return names
}

func (s *survey) noteUses(path string) {
	file := s.files[path]
	for _, name := range file.imports {
		for _, used := range s.declaring[name] {
			s.users[used] = append(s.users[used], path)
		}
	}
	for i, name := range slices.Concat(file.includes, file.mentions) {
		for _, dir := range []string{filepath.Dir(path), s.folderOf(path)} {
			if used := filepath.Join(dir, name); s.files[used] != nil && used != path {
				s.users[used] = append(s.users[used], path)
				s.files[used].isIncluded = s.files[used].isIncluded || i < len(file.includes)
				break
			}
		}
	}
}

// folderOf returns the innermost folder of the workspace that has a file, or "".
func (s *survey) folderOf(path string) (found string) {
	for _, folder := range s.folders {
		if source.IsWithin(path, folder) && len(folder) > len(found) {
			found = folder
		}
	}
	return found
}

// reaching returns a file and those that use it, directly or not, nearest first.
func (s *survey) reaching(path string) []string {
	found, seen := []string{path}, map[string]bool{path: true}
	for i := 0; i < len(found); i++ {
		for _, user := range s.users[found[i]] {
			if !seen[user] {
				found, seen[user] = append(found, user), true
			}
		}
	}
	return found
}

// maxCandidates bounds the programs of the workspace that are tried for one file.
const maxCandidates = 8

// candidates returns the programs that a file may be part of, in tiers, the best first:
// those of the project file that seem to use it, its others, the programs of the workspace,
// the libraries that include the file, and last the file by itself.
func (s *survey) candidates(path string, defaults Settings) [][]recipe {
	base := recipe{root: cmp.Or(s.folderOf(path), filepath.Dir(path))}
	found, err := project.Find(filepath.Dir(path))
	if base.fault = err; found == nil {
		found = &project.Project{}
	} else {
		base.root = filepath.Dir(found.File)
	}
	base.readable = realPaths(slices.Concat([]string{base.root}, s.folders, defaults.Load.IncludeDirs, load.InstalledDirs()))
	recipeOf := func(flags []project.Flag, files ...string) recipe {
		r := base
		r.Files = files
		r.Settings, err = defaults.with(flags)
		r.fault = cmp.Or(r.fault, err)
		return r
	}
	reaching := s.reaching(path)
	var listed, otherListed, programs, libraries []recipe
	for _, p := range found.Programs {
		r := recipeOf(p.Flags, p.Files...)
		if r.isMeant = true; slices.ContainsFunc(p.Files, func(file string) bool { return slices.Contains(reaching, file) }) {
			listed = append(listed, r)
		} else if file := s.files[path]; file == nil || len(file.imports) == 0 || len(file.libraries) > 0 {
			otherListed = append(otherListed, r)
		}
	}
	for _, user := range reaching[1:] {
		switch file := s.files[user]; {
		case file.isIncluded:
		case len(file.libraries) == 0 && len(programs) < maxCandidates:
			programs = append(programs, recipeOf(s.flagsFor(user, found), user))
		case len(file.libraries) > 0 && len(s.files[path].libraries) == 0 && len(libraries) == 0:
			libraries = append(libraries, recipeOf(s.flagsFor(user, found), user))
			libraries[0].isMeant = true
		}
	}
	return [][]recipe{listed, otherListed, programs, libraries, {recipeOf(s.flagsFor(path, found), path)}}
}

// flagsFor returns the settings of a file that the project does not list. As with
// cfa check FOLDER, its libraries are looked for anywhere in the folder.
func (s *survey) flagsFor(path string, p *project.Project) []project.Flag {
	if folder := s.folderOf(path); folder != "" {
		return append(slices.Clip(p.Flags), project.Flag{Name: "include", Values: []string{folder}, Repeats: true})
	}
	return p.Flags
}

func (w *Workspace) latestSurvey() *survey {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.survey
}

// Exporters returns the libraries that export a name: the workspace's, and then the built-in ones.
func (w *Workspace) Exporters(name string, chez bool) (libraries []string) {
	for _, file := range w.latestSurvey().files {
		for library, exports := range file.libraries {
			if slices.Contains(exports, name) {
				libraries = append(libraries, library)
			}
		}
	}
	slices.Sort(libraries)
	return append(slices.Compact(libraries), load.Exporters(name, chez)...)
}

// IsIncluded reports whether a file is part of another.
func (w *Workspace) IsIncluded(path string) bool {
	file := w.latestSurvey().files[path]
	return file != nil && file.isIncluded
}

// Definitions returns those of each file of the workspace, as it was last saved.
func (w *Workspace) Definitions() map[string][]Definition {
	all := map[string][]Definition{}
	for path, file := range w.latestSurvey().files {
		all[path] = file.definitions
	}
	return all
}
