package gen

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/model"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newModule returns the directory of a module that can import this one.
func newModule(t *testing.T, name string) string {
	dir := t.TempDir()
	root, err := filepath.Abs("..")
	must(t, err)
	gentest.WriteFile(t, dir+"/go.mod", fmt.Sprintf("module %s\n\ngo 1.26.0\n\nrequire github.com/insdelgen/insdelgen v0.0.0\n\nreplace github.com/insdelgen/insdelgen => %q\n", name, root))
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
