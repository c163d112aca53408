package gen

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/bundle"
	"github.com/insdelgen/insdelgen/model"
)

// A Dir is an output directory as it was when it was read. It need not exist.
type Dir struct {
	path       string
	entries    map[string]fs.FileMode
	own        map[string]string // the files with our header, with plain line ends
	neighbours []neighbour
}

// ReadDir reads an output directory.
func ReadDir(path string) (*Dir, error) {
	d := &Dir{path: path, entries: map[string]fs.FileMode{}, own: map[string]string{}}
	entries, err := os.ReadDir(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		d.entries[name] = entry.Type()
		if ext := filepath.Ext(name); ext != ".go" && ext != ".s" || name[0] == '.' || name[0] == '_' {
			continue
		}
		if info, err := os.Stat(d.join(name)); err != nil || !info.Mode().IsRegular() {
			continue
		}
		src, err := os.ReadFile(d.join(name))
		if err != nil {
			return nil, err
		}
		if _, ok := parseHeader(src); ok && entry.Type().IsRegular() && strings.HasPrefix(name, "insdel") {
			d.own[name] = bundle.UnixLines(bytes.TrimPrefix(src, []byte("\uFEFF")))
		} else if filepath.Ext(name) == ".go" {
			if n, ok := parseNeighbour(d.join(name), src); ok {
				d.neighbours = append(d.neighbours, n)
			}
		}
	}
	return d, nil
}

func (d *Dir) join(name string) string { return filepath.Join(d.path, name) }

// ReadLock reads the lock file in dir. The error is fs.ErrNotExist if there is none.
func ReadLock(dir string) (model.Lock, error) {
	path := filepath.Join(dir, model.LockName)
	if info, err := os.Stat(path); err != nil {
		return model.Lock{}, err
	} else if !info.Mode().IsRegular() {
		return model.Lock{}, fmt.Errorf("%s: not a regular file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return model.Lock{}, err
	}
	defer f.Close()
	lock, err := model.ReadLock(f)
	if err != nil {
		return model.Lock{}, fmt.Errorf("%s: %w", path, err)
	}
	return lock, nil
}

// Options returns the options of the package that was emitted here, if one was.
func (d *Dir) Options() (Options, bool) {
	if len(d.own) == 0 {
		return Options{}, false
	}
	return parseHeader([]byte(d.own[slices.Min(slices.Collect(maps.Keys(d.own)))]))
}

// PackageName returns the package of the Go files that are here, and otherwise the
// last element of the path.
func (d *Dir) PackageName() (string, error) {
	if i := slices.IndexFunc(d.neighbours, neighbour.alwaysBuilt); i >= 0 {
		return d.neighbours[i].packageName(), nil
	}
	if o, ok := d.Options(); ok {
		return o.Package, nil
	}
	abs, err := filepath.Abs(d.path)
	return filepath.Base(abs), err
}

// A Change is one way in which a directory differs from a package.
type Change struct {
	Name string
	Kind ChangeKind
}

// A ChangeKind says what is wrong with a file.
type ChangeKind string

// The kinds of change.
const (
	Missing  ChangeKind = "is missing"
	Stale    ChangeKind = "is stale"
	LeftOver ChangeKind = "is left over"
)

// Changes lists what Write would do, by file name. Line ends do not count, and a
// lock is compared by what it says. It returns an error if pkg does not fit among
// the files that are not ours.
func (d *Dir) Changes(pkg *Package) (changes []Change, err error) {
	for _, name := range slices.Sorted(maps.Keys(pkg.Files)) {
		old, ours := d.own[name]
		if name == model.LockName {
			old, ours = d.lockText()
		}
		switch _, exists := d.entries[name]; {
		case !exists:
			changes = append(changes, Change{name, Missing})
		case !ours:
			return nil, fmt.Errorf("%s is in the way, and insdelgen did not write it; move it, or choose another --out", d.join(name))
		case old != string(pkg.Files[name]):
			changes = append(changes, Change{name, Stale})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.own)) {
		if pkg.Files[name] == nil {
			changes = append(changes, Change{name, LeftOver})
		}
	}
	for _, n := range d.neighbours {
		if err := n.admits(pkg); err != nil {
			return nil, err
		}
	}
	return changes, nil
}

// lockText returns the lock in canonical form, and whether the file is a lock at
// all. One that cannot be read is taken for a lock if our files stand beside it.
func (d *Dir) lockText() (text string, ours bool) {
	lock, err := ReadLock(d.path)
	if err != nil {
		return "", len(d.own) > 0 && d.entries[model.LockName].IsRegular()
	}
	return string(lock.Bytes()), true
}
