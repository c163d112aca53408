package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/insdelgen/insdelgen/model"
)

// createOutput opens a draft of a regular file, and any other file itself. Finish
// puts the draft in place, or removes it.
func createOutput(path string) (out *os.File, finish func(keep bool) error, err error) {
	if path == "" || path == "-" {
		return os.Stdout, func(bool) error { return nil }, nil
	}
	mode := os.FileMode(0o666)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		out, err = os.OpenFile(path, os.O_WRONLY, 0)
		return out, func(bool) error { return out.Close() }, err
	} else if err == nil {
		if mode = info.Mode().Perm(); filepath.Base(path) == model.LockName {
			return nil, nil, fmt.Errorf("%s is a lock file; choose another name", path)
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, nil, err
		}
	}
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".insdel-output-%x", rand.Uint64()))
	if out, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, nil, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return out, func(keep bool) error {
		defer os.Remove(draft)
		if err := cmp.Or(out.Sync(), out.Close()); err != nil || !keep {
			return err
		}
		return os.Rename(draft, path)
	}, nil
}
