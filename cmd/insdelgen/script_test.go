package main

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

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

type snapshotKey struct{}

func TestScripts(t *testing.T) {
	frozen, _ := filepath.Abs("../../testdata/frozen")
	cache, _ := exec.Command("go", "env", "GOCACHE").Output()
	testscript.Run(t, testscript.Params{
		Dir: "../../testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("FROZEN", frozen)
			env.Setenv("CACHE", strings.TrimSpace(string(cache)))
			env.Values[snapshotKey{}] = new(tree)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"snapshot": func(ts *testscript.TestScript, _ bool, args []string) {
				*ts.Value(snapshotKey{}).(*tree) = readTree(ts.MkAbs(args[0]))
			},
			"unchanged": func(ts *testscript.TestScript, _ bool, args []string) {
				if !maps.Equal(*ts.Value(snapshotKey{}).(*tree), readTree(ts.MkAbs(args[0]))) {
					ts.Fatalf("%s differs from its snapshot", args[0])
				}
			},
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				unescape := func(s string) string {
					s, _ = strconv.Unquote(`"` + strings.ReplaceAll(s, `"`, `\"`) + `"`)
					return s
				}
				text := ts.ReadFile(args[0])
				if !strings.Contains(text, unescape(args[1])) {
					ts.Fatalf("%s lacks %q", args[0], args[1])
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, unescape(args[1]), unescape(args[2]))), 0o666))
			},
		},
	})
}
