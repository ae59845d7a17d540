package project

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// Under returns every program and library under a folder, with the settings of
// the project that the folder is in. A file that another includes or loads is
// part of that one, and is left out.
func Under(dir string) ([]Program, error) {
	files, err := SchemeFiles(dir)
	if err != nil {
		return nil, err
	}
	p, err := Find(dir)
	if err != nil {
		return nil, err
	}
	if p == nil {
		p = &Project{}
	}
	flags := overridden(p.Flags, []Flag{{Name: "include", Values: []string{dir}, Repeats: true}})
	var programs []Program
	taken := partsOfOthers(files, dir)
	for _, listed := range p.Programs {
		if slices.ContainsFunc(files, func(file string) bool { return identity(file) == identity(listed.Files[0]) }) {
			programs = append(programs, listed)
		}
		for _, file := range listed.Files {
			taken[identity(file)] = true
		}
	}
	for _, file := range files {
		if !taken[identity(file)] && !slices.ContainsFunc(p.Programs, func(listed Program) bool { return identity(listed.Output) == identity(file) }) {
			programs = append(programs, Program{Name: file, Files: []string{file}, Flags: flags})
		}
	}
	if len(programs) == 0 {
		return nil, fmt.Errorf("there is no Scheme program or library under %s", dir)
	}
	return programs, nil
}

// identity is the same for two paths to one file, links aside.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// SchemeFiles lists the sources under a folder. It leaves out hidden files and folders, such as .akku, and what cfa has built.
func SchemeFiles(dir string) (files []string, err error) {
	root := dir + string(filepath.Separator) // so that a link to a folder is followed
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == root:
			return err
		case strings.HasPrefix(entry.Name(), ".") && entry.IsDir():
			return fs.SkipDir
		case strings.HasPrefix(entry.Name(), ".") || strings.HasSuffix(path, ".opt.scm"):
		case entry.Type().IsRegular() && slices.Contains([]string{".scm", ".sld", ".sls", ".sps", ".ss", ".sch"}, filepath.Ext(path)):
			files = append(files, path)
		}
		return nil
	})
	return files, err
}

// partsOfOthers returns the identities of the files that some file includes or
// loads. It goes by the text, since a file that fails to load has its parts too.
func partsOfOthers(files []string, root string) map[string]bool {
	parts := map[string]bool{}
	for _, name := range files {
		var disk source.Files
		file, err := disk.Read(name, nil)
		if err != nil {
			continue // checking it will say why
		}
		forms, err := reader.Read(file, reader.Options{})
		if err != nil {
			forms, _ = reader.Read(file, reader.Options{Chez: true})
		}
		for _, mention := range mentionedFiles(forms) {
			if found, ok := disk.Find([]string{filepath.Dir(name), root, "."}, mention, mention+".scm"); ok && identity(found) != identity(name) {
				parts[identity(found)] = true
			}
		}
	}
	return parts
}

func mentionedFiles(forms []*reader.Syntax) (names []string) {
	for pending := slices.Clone(forms); len(pending) > 0; pending = pending[1:] {
		form := pending[0]
		switch form.Head() {
		case "include", "include-ci", "include-library-declarations", "load":
			for _, item := range form.Items[1:] {
				if name, ok := item.Value.(*datum.String); ok {
					names = append(names, name.String())
				}
			}
		case "quote":
		default:
			if !form.Shared && !form.Cyclic {
				pending = append(pending, form.Items...)
			}
		}
	}
	return names
}
