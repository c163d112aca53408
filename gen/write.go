package gen

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/model"
)

// A draft is a file that is not yet in place. The go command ignores its name.
const draftPrefix = ".insdel-draft-"

// Write makes the directory hold pkg, and returns what it changed. It writes every
// file in full before it replaces any, so an error changes nothing.
func (d *Dir) Write(pkg *Package) (changes []Change, err error) {
	if changes, err = d.Changes(pkg); err != nil {
		return nil, err
	}
	for name := range d.entries {
		if strings.HasPrefix(name, draftPrefix) {
			os.Remove(d.join(name)) // from a run that was killed
		}
	}
	created, err := makeDirs(d.path)
	defer func() {
		for _, path := range slices.Backward(created) {
			if err != nil {
				os.Remove(path)
			}
		}
	}()
	if err != nil {
		return nil, err
	}
	// The lock goes first, and the file without which nothing compiles goes last.
	order := map[string]int{model.LockName: -1, apiFile: 1}
	steps := slices.Clone(changes)
	if len(steps) > 0 && !slices.ContainsFunc(steps, func(c Change) bool { return c.Name == apiFile }) {
		steps = append(steps, Change{apiFile, Stale})
	}
	slices.SortStableFunc(steps, func(a, b Change) int { return order[a.Name] - order[b.Name] })
	for _, c := range steps {
		if c.Kind != LeftOver {
			created = append(created, d.join(draftPrefix+c.Name))
			if err := writeSynced(d.join(draftPrefix+c.Name), pkg.Files[c.Name]); err != nil {
				return nil, err
			}
		}
	}
	// A kill from here on must not leave a mixture of two codes that compiles.
	if _, exists := d.own[apiFile]; exists && len(steps) > 1 {
		if err := os.Remove(d.join(apiFile)); err != nil {
			return nil, err
		}
	}
	for _, c := range steps {
		if c.Kind == LeftOver {
			err = os.Remove(d.join(c.Name))
		} else {
			err = os.Rename(d.join(draftPrefix+c.Name), d.join(c.Name))
		}
		if err != nil {
			return nil, err
		}
	}
	return changes, nil
}

// makeDirs is os.MkdirAll, and returns the directories that it made.
func makeDirs(path string) (made []string, err error) {
	path = filepath.Clean(path)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return nil, err
	}
	if made, err = makeDirs(filepath.Dir(path)); err != nil {
		return made, err
	}
	if err := os.Mkdir(path, 0o777); errors.Is(err, fs.ErrExist) {
		return made, nil // another run made it meanwhile
	} else if err != nil {
		return made, err
	}
	return append(made, path), nil
}

func writeSynced(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Sync(), f.Close())
}
