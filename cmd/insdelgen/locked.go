package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// locked is the argument of the commands that work on a generated code.
type locked struct {
	Dir string `arg:"" help:"The directory that holds insdel.json."`
}

// open reads the lock, and proves its code.
func (l *locked) open(ctx context.Context) (*model.Code, error) {
	if filepath.Base(l.Dir) == model.LockName {
		l.Dir = filepath.Dir(l.Dir)
	}
	lock, err := outdir.ReadLock(l.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s has no %s; name the directory that was given to --out", l.Dir, model.LockName)
	} else if err != nil {
		return nil, err
	}
	return prove(ctx, l.Dir, lock)
}

func prove(ctx context.Context, dir string, lock model.Lock) (*model.Code, error) {
	code, err := plan.Open(ctx, lock)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Join(dir, model.LockName), err)
	}
	return code, nil
}
