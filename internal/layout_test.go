// Package internal_test checks the floor plan and the plainness of the hand-written code.
package internal_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/insdelgen/insdelgen/"

// layers go from the ground up. A package is in the layer of its longest prefix, and imports nothing from a later one.
var layers = [][]string{
	{"gf", "internal/base"},
	{"runtime", "templates"},
	{"model", "internal/outdir", "internal/link/least"},
	{"internal/engine"},
	{"internal/link"},
	{"internal/reads"},
	{"model/codec", "model/stream"},
	{"gen"},
	{"internal/cli", "internal/preset"},
	{"internal/bridge"},
	{"cmd"},
	{"internal/testutil", "gen/internal/gentest", "model/internal/contract"},
}

func layerOf(pkg string) (layer int) {
	longest := ""
	for i, prefixes := range layers {
		for _, prefix := range prefixes {
			if strings.HasPrefix(pkg+"/", prefix+"/") && len(prefix) > len(longest) {
				layer, longest = i, prefix
			}
		}
	}
	if longest == "" {
		return -1
	}
	return layer
}

type sourceFile struct {
	name   string
	text   string
	syntax *ast.File
	set    *token.FileSet
}

func (f sourceFile) isTest() bool { return strings.HasSuffix(f.name, "_test.go") }

// sources returns the hand-written Go files of the tool.
func sources(t *testing.T) (files []sourceFile) {
	root := os.DirFS("..")
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if slices.Contains([]string{".git", "docs", "generated", "testdata", "runtime/asm"}, name) {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		text, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		set := token.NewFileSet()
		syntax, err := parser.ParseFile(set, name, text, parser.ParseComments)
		if err == nil && !ast.IsGenerated(syntax) {
			files = append(files, sourceFile{name, string(text), syntax, set})
		}
		return err
	})
	if err != nil || len(files) < 100 {
		t.Fatalf("%d files: %v", len(files), err)
	}
	return files
}

// A released name may force such an import, and then it stays in deprecated.go.
func TestNoImportRunsUpward(t *testing.T) {
	for _, f := range sources(t) {
		if f.isTest() || path.Base(f.name) == "deprecated.go" {
			continue
		}
		own := layerOf(path.Dir(f.name))
		if own < 0 {
			t.Errorf("%s is in no layer", f.name)
		}
		for _, spec := range f.syntax.Imports {
			pkg, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if ours && layerOf(pkg) > own {
				t.Errorf("%s imports %s, which is above it", f.name, pkg)
			}
		}
	}
}

func TestPackagesSayWhatToReadFirst(t *testing.T) {
	comments, counts := map[string]string{}, map[string]int{}
	for _, f := range sources(t) {
		if !f.isTest() {
			comments[path.Dir(f.name)] += strings.ReplaceAll(f.syntax.Doc.Text(), "\n", " ")
			counts[path.Dir(f.name)]++
		}
	}
	for dir, comment := range comments {
		first := regexp.MustCompile(`Read (\w+\.go) first`).FindStringSubmatch(comment)
		if first == nil {
			if counts[dir] > 1 || !strings.Contains(comment, "This file is all") {
				t.Errorf("the comment of %s does not say which file to read first", dir)
			}
		} else if _, err := os.Stat(path.Join("..", dir, first[1])); err != nil {
			t.Error(err)
		}
	}
}

func TestEffectsHaveTheirOwnStatements(t *testing.T) {
	for _, f := range sources(t) {
		ast.Inspect(f.syntax, func(n ast.Node) bool {
			if s, ok := n.(*ast.IfStmt); ok && s.Init != nil {
				if a, ok := s.Init.(*ast.AssignStmt); !ok || a.Tok != token.DEFINE {
					t.Errorf("%s: an effect hides in the header of an if", f.set.Position(s.Pos()))
				}
			}
			return true
		})
	}
}

// A tab counts as four columns. Text in quotes is not counted past 60, so that a message can be searched for.
func TestLinesCanBeSeenWhole(t *testing.T) {
	const columns = 130
	quoted := regexp.MustCompile("\"(\\\\.|[^\"\\\\])*\"|`[^`]*`")
	for _, f := range sources(t) {
		for i, line := range strings.Split(f.text, "\n") {
			code := quoted.ReplaceAllStringFunc(line, func(s string) string { return s[:min(len(s), 60)] })
			if width := len([]rune(code)) + 3*strings.Count(code, "\t"); width > columns {
				t.Errorf("%s:%d: %d columns", f.name, i+1, width)
			}
		}
	}
}
