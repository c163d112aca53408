package bundle

import (
	"go/ast"
	"go/token"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/runtime"
)

// A library is package rt, ready to be copied from.
type library struct {
	decls    []*decl
	files    []*file
	assembly map[string]string // by file name
	noAsm    bool
}

// A decl is a declaration of rt. A method counts as part of its type.
type decl struct {
	ast.Decl
	file   *file
	names  []string
	needed bool
}

func loadRuntime(c *checker, noAsm bool) (*library, error) {
	rt := &library{assembly: map[string]string{}, noAsm: noAsm}
	entries, err := fs.ReadDir(runtime.Source, "rt")
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasSuffix(name, "_test.go") || noAsm && strings.Contains(name, "_amd64.") {
			continue
		}
		text, err := runtime.Source.ReadFile(path.Join("rt", name))
		if err != nil {
			return nil, err
		}
		if strings.HasSuffix(name, ".s") {
			rt.assembly[name] = UnixLines(text)
			continue
		}
		f, err := c.parse(name, UnixLines(text))
		if err != nil {
			return nil, err
		}
		rt.files = append(rt.files, f)
		for _, d := range f.tree.Decls {
			rt.decls = append(rt.decls, &decl{Decl: d, file: f})
			for _, id := range Declared(&ast.File{Decls: []ast.Decl{d}}) {
				owner, _, _ := strings.Cut(id.Name, ".")
				rt.decls[len(rt.decls)-1].names = append(rt.decls[len(rt.decls)-1].names, owner)
			}
		}
	}
	c.packages[runtimePath], err = c.checkTargets(runtimePath, rt.files)
	return rt, err
}

// runtimeName returns the name in rt that id stands for, if any.
func runtimeName(f *file, id *ast.Ident) (string, bool) {
	o := f.topLevel(id)
	return id.Name, o != nil && o.Pkg().Path() == runtimePath
}

// need marks the declarations that n uses, and those that they use.
func (rt *library) need(f *file, n ast.Node) {
	idents(n, func(id *ast.Ident) {
		if name, ok := runtimeName(f, id); ok {
			for _, d := range rt.decls {
				if !d.needed && slices.Contains(d.names, name) {
					d.needed = true
					rt.need(d.file, d.Decl)
				}
			}
		}
	})
}

// inline rewrites files to use a copy of what they need from rt, and returns the
// files of that copy.
func (rt *library) inline(files []*file, pkg string) map[string]string {
	for _, f := range files {
		rt.need(f, f.tree)
	}
	rt.decls = slices.DeleteFunc(rt.decls, func(d *decl) bool { return !d.needed })

	// A copy has the prefix rt, unless an alias gives it a name of the API.
	names := map[string]string{}
	for _, d := range rt.decls {
		for _, name := range d.names {
			names[name] = "rt" + strings.ToUpper(name[:1]) + name[1:]
		}
	}
	for _, f := range files {
		removeSpecs(f, token.TYPE, func(spec ast.Spec) bool {
			alias := spec.(*ast.TypeSpec)
			target, ok := alias.Type.(*ast.SelectorExpr)
			if !ok || !alias.Assign.IsValid() {
				return false
			}
			names[target.Sel.Name] = alias.Name.Name
			return true
		})
	}
	for _, f := range files {
		for n := range ast.Preorder(f.tree) {
			if s, ok := n.(*ast.SelectorExpr); ok {
				if name, ok := runtimeName(f, s.Sel); ok {
					f.replace(s.Pos(), s.End(), names[name])
				}
			}
		}
	}
	for _, d := range rt.decls {
		d.rename(names)
	}
	specialise(files, rt.decls)
	return rt.write(pkg, names)
}

var word = regexp.MustCompile(`[A-Za-z]\w*`)

// rename renames what d declares and uses. In its comments it renames the words
// that can only be such names.
func (d *decl) rename(names map[string]string) {
	idents(d.Decl, func(id *ast.Ident) {
		if name, ok := runtimeName(d.file, id); ok {
			d.file.replace(id.Pos(), id.End(), names[name])
		}
	})
	if doc := docOf(d.Decl); doc != nil {
		method := false
		if f, ok := d.Decl.(*ast.FuncDecl); ok {
			method = f.Recv != nil
		}
		subject := !method
		for _, line := range doc.List {
			text := word.ReplaceAllStringFunc(line.Text, func(w string) string {
				if subject && slices.Contains(d.names, w) {
					subject = false
					return names[w]
				}
				if names[w] != "" && w != strings.ToLower(w) && !method {
					return names[w]
				}
				return w
			})
			d.file.replace(line.Pos(), line.End(), strings.Replace(text, "// A rt", "// An rt", 1))
		}
	}
}

// write returns the copy: a file for each build constraint, and the assembly.
func (rt *library) write(pkg string, names map[string]string) map[string]string {
	out := map[string]string{}
	for _, f := range rt.files {
		var text strings.Builder
		for _, d := range rt.decls {
			if d.file == f {
				text.WriteString("\n" + f.between(startOf(d.Decl), d.End()) + "\n")
			}
		}
		if text.Len() == 0 {
			continue
		}
		name, head := "insdel_runtime.go", ""
		if f.constraint() != "" && !rt.noAsm {
			name, head = "insdel_"+f.name, f.constraint()+"\n\n"
		}
		if out[name] == "" {
			out[name] = head + "package " + pkg + "\n"
		}
		out[name] += f.preamble() + text.String()
	}
	for name, text := range rt.assembly {
		if kept := keepAssembly(text, names); kept != "" {
			out["insdel_"+name] = kept
		}
	}
	return out
}

// preamble returns the comment, if any, that stands alone before the file's first
// declaration and explains the file.
func (f *file) preamble() string {
	for _, d := range f.tree.Decls {
		if g, ok := d.(*ast.GenDecl); ok && g.Tok == token.IMPORT {
			continue
		}
		for _, c := range f.tree.Comments {
			if c.Pos() > f.tree.Name.End() && c.End() < startOf(d) {
				return "\n" + f.between(c.Pos(), c.End()) + "\n"
			}
		}
		break
	}
	return ""
}

var assemblyFunc = regexp.MustCompile(`(?m)^// func (\w+)\(`)

// keepAssembly returns the functions of an assembly file that names renames, or
// nothing if there are none. The file's first line says who wrote it.
func keepAssembly(text string, names map[string]string) string {
	starts := assemblyFunc.FindAllStringSubmatchIndex(text, -1)
	var kept strings.Builder
	for i, at := range starts {
		end := len(text)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		if name := text[at[2]:at[3]]; names[name] != "" {
			kept.WriteString(strings.NewReplacer("func "+name+"(", "func "+names[name]+"(", "·"+name+"(", "·"+names[name]+"(").Replace(text[at[0]:end]))
		}
	}
	if kept.Len() == 0 {
		return ""
	}
	_, head, _ := strings.Cut(text[:starts[0][0]], "\n\n")
	return head + strings.TrimSpace(kept.String()) + "\n"
}
