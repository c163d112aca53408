package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

const modulePath = "github.com/insdelgen/insdelgen"

// The test binary is on the PATH as insdelgen.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"insdelgen": main}) }

// A tree is the content of a directory, by path. A directory has none.
type tree map[string]string

func readTree(dir string) tree {
	files := tree{}
	fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(filepath.Join(dir, path))
		files[path] = string(data)
		return err
	})
	return files
}

func (files tree) write(t *testing.T, dir string) {
	for path, text := range files {
		path = filepath.Join(dir, path)
		os.MkdirAll(filepath.Dir(path), 0o777)
		if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
			t.Fatal(err)
		}
	}
}

// checkout returns the files of the repository.
func checkout() tree {
	files, root := tree{}, os.DirFS("../..")
	fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if path == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		if text, _ := fs.ReadFile(root, path); len(text) > 0 && path != ".git" {
			files[path] = string(text)
		}
		return err
	})
	return files
}

// shell runs a script that must succeed, and returns what it prints.
func shell(t *testing.T, dir string, env []string, script string) string {
	t.Helper()
	skip.Without(t, t.Name(), "sh")
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, out)
	}
	return string(out)
}
