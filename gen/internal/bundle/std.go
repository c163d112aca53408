package bundle

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
)

// std declares all of the standard library that emitted code may use. Checking
// against it needs no Go toolchain, takes no time, and refuses any other import.
var std = map[string]string{
	"fmt": `func Println(...interface{}) (int, error)`,
	"hash/crc32": `type Table [256]uint32
		var IEEETable *Table
		func Update(uint32, *Table, []byte) uint32`,
	"io": `type Reader interface{ Read([]byte) (int, error) }
		type Writer interface{ Write([]byte) (int, error) }
		var EOF, ErrClosedPipe, ErrNoProgress, ErrShortWrite, ErrUnexpectedEOF error`,
	"math/bits": `func OnesCount64(uint64) int
		func TrailingZeros64(uint64) int`,
	"slices": `func Clone[S ~[]E, E interface{}](s S) S { return s }
		func Delete[S ~[]E, E interface{}](s S, i, j int) S { return s }
		func Insert[S ~[]E, E interface{}](s S, i int, v ...E) S { return s }
		func Equal[S ~[]E, E comparable](a, b S) bool { return false }`,
	"strconv": `func FormatInt(int64, int) string`,
	"testing": `type T struct{}
		func (*T) Error(...interface{})
		func (*T) Errorf(string, ...interface{})
		func (*T) Fatalf(string, ...interface{})
		func AllocsPerRun(int, func()) float64`,
}

// importPaths maps the name of each package that emitted code may use to its path.
func importPaths() map[string]string {
	paths := map[string]string{"rt": runtimePath}
	for p := range std {
		paths[path.Base(p)] = p
	}
	return paths
}

// A checker type-checks packages that share their imports.
type checker struct {
	fset     *token.FileSet
	packages map[string]*types.Package
}

func newChecker() *checker {
	return &checker{token.NewFileSet(), map[string]*types.Package{}}
}

// Import implements types.Importer.
func (c *checker) Import(importPath string) (*types.Package, error) {
	if c.packages[importPath] == nil {
		decls, ok := std[importPath]
		if !ok {
			return nil, fmt.Errorf("emitted code may not import %s", importPath)
		}
		f, err := parser.ParseFile(c.fset, importPath, "package "+path.Base(importPath)+"\n"+decls, 0)
		if err != nil {
			return nil, err
		}
		if c.packages[importPath], err = (&types.Config{}).Check(importPath, c.fset, []*ast.File{f}, nil); err != nil {
			return nil, err
		}
	}
	return c.packages[importPath], nil
}

// sizes are those of a 32-bit target, where constants overflow soonest.
var sizes = types.SizesFor("gc", "386")

// check type-checks files as Go 1.21, and gives each its information.
func (c *checker) check(importPath string, files []*file) (*types.Package, error) {
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	var trees []*ast.File
	for _, f := range files {
		trees = append(trees, f.tree)
		if f.info == nil {
			f.info = info
		}
	}
	return (&types.Config{Importer: c, GoVersion: "go1.21", Sizes: sizes}).Check(importPath, c.fset, trees, info)
}
