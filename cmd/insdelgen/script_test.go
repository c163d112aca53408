package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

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
					s, err := strconv.Unquote(`"` + strings.ReplaceAll(s, `"`, `\"`) + `"`)
					ts.Check(err)
					return s
				}
				text := ts.ReadFile(args[0])
				if !strings.Contains(text, unescape(args[1])) {
					ts.Fatalf("%s lacks %q", args[0], args[1])
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]),
					[]byte(strings.ReplaceAll(text, unescape(args[1]), unescape(args[2]))), 0o666))
			},
		},
	})
}
