package outdir

import (
	"fmt"
	"maps"
	"slices"

	"github.com/insdelgen/insdelgen/model"
)

// A Target is what a directory should hold.
type Target struct {
	Dir   *Dir
	Files map[string][]byte
	// Keystone names the file without which the others do not compile.
	Keystone string
	// Remedy is what to do about a file that is in the way.
	Remedy string
}

// A Change is one way in which a directory differs from its target.
type Change struct {
	Dir  *Dir
	Name string
	Kind Kind
}

// A Kind says what is wrong with a file.
type Kind string

// The kinds of change.
const (
	Missing  Kind = "is missing"
	Stale    Kind = "is stale"
	LeftOver Kind = "is left over"
)

// A husk stands in for a Go file that is left over, if the go command runs us. That
// command lists every file before it runs the first directive, and fails at one that
// is gone. A husk is no change, so that a second run leaves the tree as it is.
var husk = Header("") + `
// This file is not needed, and may be deleted. It was emptied instead, because
// go generate fails if a file vanishes while it runs.

//go:build ignore

package ignore
`

// Changes lists what Write would do. Line ends do not count, and a lock is compared by
// what it says. It returns an error if a file that is not ours is in the way.
func Changes(targets ...Target) (changes []Change, err error) {
	for _, t := range targets {
		d := t.Dir
		for _, name := range slices.Sorted(maps.Keys(t.Files)) {
			old, ours := d.own[name]
			if name == model.LockName {
				old, ours = d.lockText()
			}
			switch _, exists := d.entries[name]; {
			case !exists || old == husk:
				changes = append(changes, Change{d, name, Missing})
			case !ours:
				return nil, fmt.Errorf("%s is in the way, and insdelgen did not write it for this code; move it, or %s", d.join(name), t.Remedy)
			case old != string(t.Files[name]):
				changes = append(changes, Change{d, name, Stale})
			}
		}
		for _, name := range slices.Sorted(maps.Keys(d.own)) {
			if t.Files[name] == nil && d.own[name] != husk {
				changes = append(changes, Change{d, name, LeftOver})
			}
		}
	}
	return changes, nil
}

// lockText returns the lock in canonical form, and whether the file is a lock at
// all. One that cannot be read is taken for a lock if our files stand beside it.
func (d *Dir) lockText() (text string, ours bool) {
	lock, err := ReadLock(d.Path)
	if err != nil {
		return "", len(d.own) > 0 && d.entries[model.LockName].IsRegular()
	}
	return string(lock.Bytes()), true
}
