package gen

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// thorough is set in CI, which has time for every target and configuration.
func thorough() bool { return skip.Long() || skip.AllTargets() }

// leaveToCI skips a test that takes too long for every run.
func leaveToCI(t *testing.T, what string) {
	t.Helper()
	if !thorough() {
		skip.Aloud(t, what+" is left to CI; set INSDELGEN_ALL_TARGETS=1")
	}
}

func request(family string, alphabet, message, edits int) model.Request {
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

// open returns the code that is locked in dir.
func open(t testing.TB, dir string) *model.Code {
	lock, err := outdir.ReadLock(dir)
	must(t, err)
	code, err := plan.Open(t.Context(), lock)
	must(t, err)
	return code
}

// newModule returns the directory of a module that can import this one.
func newModule(t *testing.T, name string) string {
	dir := t.TempDir()
	root, err := filepath.Abs("..")
	must(t, err)
	writeFile(t, dir+"/go.mod", fmt.Sprintf("module %s\n\ngo 1.26.0\n\nrequire github.com/insdelgen/insdelgen v0.0.0\n\nreplace github.com/insdelgen/insdelgen => %q\n", name, root))
	return dir
}

func render(t *testing.T, code *model.Code, opts Options) *Package {
	pkg, err := Render(code, opts)
	must(t, err)
	return pkg
}

func emit(t *testing.T, code *model.Code, opts Options, path string) {
	dir, err := ReadDir(path)
	must(t, err)
	_, err = dir.Write(render(t, code, opts))
	must(t, err)
}

func writeFile(t testing.TB, path, text string) {
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

// run runs a program in dir, and returns what it prints.
func run(t testing.TB, dir string, env []string, program string, args ...string) string {
	t.Helper()
	out, err := output(t.Context(), dir, env, program, args...)
	must(t, err)
	return out
}

func output(ctx context.Context, dir string, env []string, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = dir, append(append(os.Environ(), "GOWORK=off"), env...), time.Second
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s %v: %w\n%s", program, args, err, out)
	}
	return string(out), nil
}
