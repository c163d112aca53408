package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/internal/preset"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// locked is the argument of the commands that work on a generated code.
type locked struct {
	Dir string `arg:"" help:"The directory that holds insdel.json, a lock file, or preset:paper, preset:illumina or preset:nanopore."`

	preset preset.Preset // if Dir names one
	alone  bool          // the lock has no package beside it
}

// open reads the lock, and proves its code.
func (l *locked) open(ctx context.Context) (code *model.Code, err error) {
	if filepath.Base(l.Dir) == model.LockName {
		l.Dir = filepath.Dir(l.Dir)
	}
	var lock model.Lock
	switch info, missing := os.Stat(l.Dir); {
	case strings.HasPrefix(l.Dir, preset.Prefix):
		l.preset, err = preset.Open(l.Dir)
		lock, l.alone = l.preset.Lock, true
	case missing == nil && !info.IsDir():
		l.alone = true
		lock, err = outdir.ReadLockFile(l.Dir)
		if err != nil && !looksLikeLock(l.Dir, info) {
			err = fmt.Errorf("%s is no lock file; name the code first and then the input, as in: codec %[1]s, or preset:paper %[1]s", l.Dir)
		}
	default:
		lock, err = outdir.ReadLock(l.Dir)
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%s has no %s; name the directory that was given to --out, or a preset such as preset:paper", l.Dir, model.LockName)
		}
	}
	switch {
	case err != nil:
		return nil, err
	case l.alone:
		return prove(ctx, l.Dir, lock)
	}
	return prove(ctx, filepath.Join(l.Dir, model.LockName), lock)
}

// looksLikeLock tells a damaged lock from another kind of file.
func looksLikeLock(path string, info fs.FileInfo) bool {
	if !info.Mode().IsRegular() || info.Size() > model.MaxLockBytes {
		return false
	}
	text, err := os.ReadFile(path)
	return err != nil || bytes.Contains(text, []byte(`"family"`))
}

func prove(ctx context.Context, name string, lock model.Lock) (*model.Code, error) {
	code, err := plan.Open(ctx, lock)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return code, nil
}
