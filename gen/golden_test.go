package gen

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// The goldens show a change to the emitter in a small diff. The same codes are compiled
// and run in TestEmittedAgreesWithReference.
func TestGolden(t *testing.T) {
	for _, name := range []string{
		"marker-bases", "separator-ternary", "separator-matching", "boundary", "random", "paired", "repetition",
	} {
		pkg := render(t, gentest.Open(t, "../testdata/frozen/"+name), Options{Package: "golden", Import: true, NoAsm: true})
		var archive txtar.Archive
		for _, file := range slices.Sorted(maps.Keys(pkg.Files)) {
			if file != "insdel_tables.go" || len(pkg.Files[file]) < 16<<10 {
				archive.Files = append(archive.Files, txtar.File{Name: file, Data: pkg.Files[file]})
			}
		}
		path, got := "../testdata/golden/"+name+".txtar", string(txtar.Format(&archive))
		if *update {
			gentest.WriteFile(t, path, got)
		}
		if want, _ := os.ReadFile(path); string(want) != got {
			t.Errorf("%s differs; run go test ./gen -run Golden -update, and review the diff", path)
		}
	}
}

func TestCommittedPackagesAreFreshAndPlain(t *testing.T) {
	locks, _ := filepath.Glob("../generated/*/insdel.json")
	if len(locks) == 0 {
		t.Fatal("there are no packages")
	}
	for _, lock := range locks {
		dir, err := ReadDir(filepath.Dir(lock))
		must(t, err)
		opts, _ := dir.Options()
		pkg := render(t, gentest.Open(t, filepath.Dir(lock)), opts)
		if changes, err := dir.Changes(pkg); err != nil || len(changes) > 0 {
			t.Errorf("%s: %v, %v; run go generate ./...", filepath.Dir(lock), changes, err)
		}
		for name, text := range pkg.Files {
			if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
				continue
			}
			tree, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ParseComments)
			must(t, err)
			if !ast.IsGenerated(tree) || strings.Contains(string(text), `"fmt"`) || strings.Contains(string(text), "func init(") {
				t.Errorf("%s: %s lacks the header, or has fmt or init", lock, name)
			}
			for _, d := range tree.Decls {
				if g, ok := d.(*ast.GenDecl); ok && g.Tok == token.VAR {
					v := g.Specs[0].(*ast.ValueSpec).Names[0].Name
					if len(g.Specs) > 1 || v != "ErrUncorrectable" && v != "rtVectorUnits" {
						t.Errorf("%s: %s has the variable %s", lock, name, v)
					}
				}
			}
		}
	}
}
