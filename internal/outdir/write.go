package outdir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/model"
)

// Write makes each directory hold its target, and returns what it changed. An error
// changes nothing. A kill leaves every file whole, and no mixture of two codes that
// compiles: the keystones go first and come back last.
func Write(targets ...Target) (changes []Change, err error) {
	changes, err = Changes(targets...)
	if err != nil {
		return nil, err
	}
	var made []string
	defer func() {
		for _, path := range slices.Backward(made) {
			if err != nil {
				os.Remove(path)
			}
		}
	}()
	var locks, files, keystones []*swap
	for _, t := range targets {
		t.Dir.sweep()
		if t.Files != nil {
			dirs, err := makeDirs(t.Dir.Path)
			made = append(made, dirs...)
			if err != nil {
				return nil, err
			}
		}
		changed := false
		for _, c := range changes {
			if c.Dir != t.Dir {
				continue
			}
			switch s := t.swap(c.Name); c.Name {
			case model.LockName:
				locks = append(locks, s)
			case t.Keystone:
			default:
				files = append(files, s)
			}
			changed = true
		}
		if _, ours := t.Dir.own[t.Keystone]; changed && (ours || t.Files[t.Keystone] != nil) {
			keystones = append(keystones, t.swap(t.Keystone))
		}
	}
	return changes, commit(slices.Concat(locks, files, keystones), keystones)
}

// underGoGenerate reports whether a go:generate line started this program.
func underGoGenerate() bool { return os.Getenv("GOFILE") != "" }

func (t Target) swap(name string) *swap {
	s := &swap{path: t.Dir.join(name), data: t.Files[name]}
	if s.data == nil && filepath.Ext(name) == ".go" && underGoGenerate() {
		s.data = []byte(husk)
	}
	return s
}

// sweep removes what a killed run has left, and the husks if that is safe.
func (d *Dir) sweep() {
	for name := range d.entries {
		if strings.HasPrefix(name, draftPrefix) || d.own[name] == husk && !underGoGenerate() {
			os.Remove(d.join(name))
		}
	}
}

// makeDirs is os.MkdirAll, and returns the directories that it made.
func makeDirs(path string) (made []string, err error) {
	path = filepath.Clean(path)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return nil, err
	}
	made, err = makeDirs(filepath.Dir(path))
	if err != nil {
		return made, err
	}
	if err := os.Mkdir(path, 0o777); errors.Is(err, fs.ErrExist) {
		return made, nil // another run made it meanwhile
	} else if err != nil {
		return made, err
	}
	return append(made, path), nil
}
