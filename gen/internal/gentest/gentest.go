// Package gentest has what the tests of both back ends share. Read config.go first: it builds a
// code at a boundary of an emitter. Then cases.go gives the answers that its output must match.
package gentest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

func Request(family string, alphabet, message, edits int) model.Request {
	return model.Request{
		Params:  model.Params{Alphabet: alphabet, MessageLen: message, MaxEdits: edits},
		Choices: model.Choices{Family: family, Decoder: model.FewestEdits},
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Open returns the code that is locked in dir.
func Open(t testing.TB, dir string) *model.Code {
	lock, err := outdir.ReadLock(dir)
	must(t, err)
	code, err := plan.Open(t.Context(), lock)
	must(t, err)
	return code
}

func WriteFile(t testing.TB, path, text string) {
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

// Run runs a program in dir, and returns what it prints.
func Run(t testing.TB, dir string, env []string, program string, args ...string) string {
	t.Helper()
	out, err := Output(t.Context(), dir, env, program, args...)
	must(t, err)
	return out
}

func Output(ctx context.Context, dir string, env []string, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = dir, append(append(os.Environ(), "GOWORK=off"), env...), time.Second
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s %v: %w\n%s", program, args, err, out)
	}
	return string(out), nil
}
