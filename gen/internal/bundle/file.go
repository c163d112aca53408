package bundle

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A file is a parsed source, and the changes to make to its text.
type file struct {
	name, text string
	tree       *ast.File
	positions  *token.File
	info       *types.Info
	changes    []change
}

// A change replaces the text from start to end.
type change struct {
	start, end token.Pos
	text       string
}

// UnixLines returns text with its line ends as Git stores them. A checkout on
// Windows may have given the embedded sources others.
func UnixLines(text []byte) string { return strings.ReplaceAll(string(text), "\r\n", "\n") }

func (c *checker) parse(name, text string) (*file, error) {
	tree, err := parser.ParseFile(c.fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	return &file{name: name, text: text, tree: tree, positions: c.fset.File(tree.Pos())}, nil
}

// parseWithImports parses a source that has no imports, with those that it needs.
func (c *checker) parseWithImports(name, text string) (*file, error) {
	f, err := c.parse(name, text)
	if err != nil {
		return nil, err
	}
	paths, needed := importPaths(), map[string]bool{}
	ast.Inspect(f.tree, func(n ast.Node) bool {
		if s, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := s.X.(*ast.Ident); ok && paths[id.Name] != "" {
				needed[paths[id.Name]] = true
			}
		}
		return true
	})
	var lines []string
	for _, path := range slices.Sorted(maps.Keys(needed)) {
		if path != runtimePath {
			lines = append(lines, strconv.Quote(path))
		}
	}
	if needed[runtimePath] {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, strconv.Quote(runtimePath))
	}
	switch len(lines) {
	case 0:
		return f, nil
	case 1:
		f.replace(f.tree.Name.End(), f.tree.Name.End(), "\n\nimport "+lines[0])
	default:
		f.replace(f.tree.Name.End(), f.tree.Name.End(), "\n\nimport (\n"+strings.Join(lines, "\n")+"\n)")
	}
	return c.parse(name, f.whole())
}

func (f *file) replace(start, end token.Pos, text string) {
	f.changes = append(f.changes, change{start, end, text})
}

// removeLines removes a node with the rest of its last line.
func (f *file) removeLines(start, end token.Pos) {
	rest := strings.IndexByte(f.text[f.positions.Offset(end):], '\n')
	f.replace(start, end+token.Pos(rest+1), "")
}

// removeImports leaves the imports to be worked out again.
func (f *file) removeImports() {
	for _, d := range f.tree.Decls {
		if g, ok := d.(*ast.GenDecl); ok && g.Tok == token.IMPORT {
			f.replace(g.Pos(), g.End(), "")
		}
	}
}

// between returns the changed text from start to end. A change inside another is
// dropped.
func (f *file) between(start, end token.Pos) string {
	slices.SortStableFunc(f.changes, func(a, b change) int {
		if a.start != b.start {
			return int(a.start - b.start)
		}
		return int(b.end - a.end)
	})
	var out strings.Builder
	for _, c := range f.changes {
		if c.start >= start && c.end <= end {
			out.WriteString(f.text[f.positions.Offset(start):f.positions.Offset(c.start)] + c.text)
			start = c.end
		}
	}
	return out.String() + f.text[f.positions.Offset(start):f.positions.Offset(end)]
}

func (f *file) whole() string { return f.between(f.tree.FileStart, f.tree.FileEnd) }

// constraint returns the file's //go:build line, if it has one.
func (f *file) constraint() string {
	if line, _, _ := strings.Cut(f.text, "\n"); strings.HasPrefix(line, "//go:build ") {
		return line
	}
	return ""
}

// topLevel returns the package-level object that id uses or defines, or nil.
func (f *file) topLevel(id *ast.Ident) types.Object {
	if o := f.info.ObjectOf(id); o != nil && o.Pkg() != nil && o.Parent() == o.Pkg().Scope() {
		return o
	}
	return nil
}

// idents calls visit for every identifier under n.
func idents(n ast.Node, visit func(*ast.Ident)) {
	for n := range ast.Preorder(n) {
		if id, ok := n.(*ast.Ident); ok {
			visit(id)
		}
	}
}
