// Package gen turns a certified code into the files of a Go package, and puts
// them in a directory. Read render.go first.
package gen

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"text/template"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/gen/internal/bundle"
	"github.com/insdelgen/insdelgen/gen/internal/cgen"
	"github.com/insdelgen/insdelgen/gen/internal/source"
	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/templates"
)

// apiFile is the emitted file that every package has.
const apiFile = "insdel.go"

// A Package is an emitted package that has passed the type check.
type Package struct {
	Files     map[string][]byte // by name, the lock file among them
	Footprint Footprint
	CFiles    map[string][]byte // by name, for each directory of Options.COut

	name  string
	names bundle.Names
}

func (p *Package) fileNames() []string { return slices.Collect(maps.Keys(p.Files)) }

// A Footprint is the memory that a package needs.
type Footprint struct {
	Tables       int64 // bytes of constant tables
	KernelTables int64 // and of those that only amd64 links
	Workspace    int64 // bytes of a Decoder
	Salvager     int64 // and of a Salvager, if there is one
}

// Render returns the package of a code.
func Render(code *model.Code, opts Options) (*Package, error) {
	if err := opts.CheckRequest(code.Request); err != nil {
		return nil, err
	}
	b, err := blueprint.New(code, blueprint.Options{
		Package: opts.Package, Import: opts.Import, Stream: opts.Stream, Salvage: opts.Salvage, Asm: opts.Asm, NoAsm: opts.NoAsm,
	})
	if err != nil {
		return nil, err
	}
	pkg, err := renderGo(b, header(code, opts))
	if err != nil {
		return nil, fmt.Errorf("the emitted code is invalid, which is a bug in insdelgen: %w", err)
	}
	if opts.COut != "" {
		pkg.CFiles, err = cgen.Render(b, header(code, opts))
		if err != nil {
			return nil, err
		}
	}
	return pkg, nil
}

// renderGo links the sources of a blueprint with the runtime, and puts head before each file.
func renderGo(b *blueprint.Blueprint, head string) (*Package, error) {
	sources, err := goSources(b)
	if err != nil {
		return nil, err
	}
	linked, err := bundle.Link(sources, bundle.Options{Package: b.Package, Inline: !b.Import, NoAsm: !b.Kernels})
	if err != nil {
		return nil, err
	}
	pkg := &Package{Files: map[string][]byte{model.LockName: b.Code.Lock().Bytes()}, name: b.Package, names: linked.Names}
	pkg.Footprint.Workspace = linked.SizeOf("Decoder")
	if b.Salvage {
		pkg.Footprint.Salvager = linked.SizeOf("Salvager")
	}
	for _, t := range b.Tables {
		switch {
		case !linked.Names.Declared[t.Name]:
		case t.Kernel:
			pkg.Footprint.KernelTables += int64(len(t.Data))
		default:
			pkg.Footprint.Tables += int64(len(t.Data))
		}
	}
	doc, err := execute("doc.tmpl", view{b, pkg.Footprint})
	if err != nil {
		return nil, err
	}
	linked.Files[apiFile] = doc + linked.Files[apiFile]
	for name, text := range linked.Files {
		pkg.Files[name] = []byte(head + "\n" + text)
	}
	return pkg, nil
}

// goSources returns the files of a package, without imports, runtime or package comment.
func goSources(b *blueprint.Blueprint) (sources map[string]string, err error) {
	sources = map[string]string{
		"insdel_tables.go": sizesSource(b) + tablesSource(b, false), "insdel_vector_tables.go": tablesSource(b, true),
	}
	for name, text := range sources {
		sources[name] = "package " + b.Package + "\n" + text
	}

	unrolled := jen.NewFile(b.Package)
	unrolled.NoFormat = true
	for _, unroll := range unrollers {
		for _, decl := range unroll(b) {
			unrolled.Add(decl)
		}
	}
	var text strings.Builder
	if err := unrolled.Render(&text); err != nil {
		return nil, err
	}
	sources["insdel_unrolled.go"] = text.String()

	files := map[string]string{apiFile: "api", "insdel_codec.go": b.Codec}
	for _, part := range append([]string{"test", "example_test"}, b.Parts...) {
		files["insdel_"+part+".go"] = part
	}
	for name, from := range files {
		sources[name], err = execute(from+".go.tmpl", view{Blueprint: b})
		if err != nil {
			return nil, err
		}
	}
	return sources, nil
}

func execute(name string, v view) (string, error) {
	var text strings.Builder
	err := loadTemplates().ExecuteTemplate(&text, name, v)
	return text.String(), err
}

var loadTemplates = sync.OnceValue(func() *template.Template {
	root := template.New("").Funcs(template.FuncMap{
		"comment": comment,
		"div":     func(a, b int) int { return a / b },
		"count":   plural.Count[int],
	})
	names, _ := fs.Glob(templates.Files, "*.tmpl")
	for _, name := range names {
		text, _ := templates.Files.ReadFile(name)
		template.Must(root.New(name).Parse(source.UnixLines(text)))
	}
	return root
})

// comment returns text as the lines of a Go comment.
func comment(text string) string { return source.Comment(80, text) }
