package outdir

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/insdelgen/insdelgen/model"
)

// A Draft is a file that takes the place of another once it is whole.
type Draft struct {
	*os.File
	path string
}

// NewDraft starts a draft of the regular file at path, which need not exist. It keeps
// the file's mode, and follows a symbolic link.
func NewDraft(path string) (*Draft, error) {
	info, err := os.Stat(path)
	if err == nil {
		named := path
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return nil, err
		}
		if filepath.Base(named) == model.LockName || filepath.Base(path) == model.LockName {
			return nil, fmt.Errorf("%s is a lock file; choose another name", named)
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	f, err := createLike(filepath.Join(filepath.Dir(path), fmt.Sprintf(".insdel-output-%x", rand.Uint64())), info)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return &Draft{f, path}, nil
}

// Commit puts the draft in place. On Windows the old file must not be open.
func (d *Draft) Commit() error {
	if err := cmp.Or(d.Sync(), d.Close()); err != nil {
		return err
	}
	return rename(d.Name(), d.path)
}

// Discard removes the draft, unless it was committed.
func (d *Draft) Discard() {
	d.Close()
	os.Remove(d.Name())
}
