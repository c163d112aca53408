// Package gen turns a certified code into the files of a Go package, and puts
// them in a directory.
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

	"github.com/insdelgen/insdelgen/gen/internal/bundle"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/random"
	"github.com/insdelgen/insdelgen/model/repetition"
	"github.com/insdelgen/insdelgen/model/separator"
	"github.com/insdelgen/insdelgen/templates"
)

// apiFile is the emitted file that every package has.
const apiFile = "insdel.go"

// A Package is an emitted package that has passed the type check.
type Package struct {
	Files     map[string][]byte // by name, the lock file among them
	Footprint Footprint
	CFiles    map[string][]byte // by name, for the directory of Options.COut

	name  string
	names bundle.Names
}

func (p *Package) fileNames() []string { return slices.Collect(maps.Keys(p.Files)) }

// A Footprint is the memory that a package needs.
type Footprint struct {
	Tables       int64 // bytes of constant tables
	KernelTables int64 // and of those that only amd64 links
	Workspace    int64 // bytes of a Decoder
}

// Render returns the package of a code.
func Render(code *model.Code, opts Options) (*Package, error) {
	if err := opts.CheckRequest(code.Request); err != nil {
		return nil, err
	}
	e := newEmitter(code, opts)
	switch scheme := code.Scheme.(type) {
	case *separator.Code:
		e.separator(scheme)
	case *marker.Code:
		e.marker(scheme)
	case *boundary.Code:
		e.boundary(scheme)
	case *random.Code:
		e.random(scheme)
	case *paired.Code:
		e.paired(scheme)
	case repetition.Code:
		e.repetition()
	default:
		return nil, fmt.Errorf("family %s has no emitter", code.Family.Name)
	}
	pkg, err := e.assemble()
	if err != nil {
		return nil, fmt.Errorf("the emitted code is invalid, which is a bug in insdelgen: %w", err)
	}
	return pkg, nil
}

// assemble fills the templates, and links the result with the runtime.
func (e *emitter) assemble() (*Package, error) {
	sources := map[string]string{}
	for name, decls := range e.files() {
		f := jen.NewFile(e.view.Package)
		f.NoFormat = true
		for _, d := range decls {
			f.Add(d)
		}
		var text strings.Builder
		if err := f.Render(&text); err != nil {
			return nil, err
		}
		if len(decls) > 0 {
			sources[name] = text.String()
		}
	}
	files := map[string]string{
		apiFile:                  "api.go.tmpl",
		"insdel_codec.go":        e.view.Family + ".go.tmpl",
		"insdel_test.go":         "test.go.tmpl",
		"insdel_example_test.go": "example_test.go.tmpl",
	}
	if e.view.Packed() {
		files["insdel_packed.go"] = "packed.go.tmpl"
	}
	if e.view.Stream {
		files["insdel_stream.go"] = "stream.go.tmpl"
	}
	for name, from := range files {
		var text strings.Builder
		if err := loadTemplates().ExecuteTemplate(&text, from, e.view); err != nil {
			return nil, err
		}
		sources[name] = text.String()
	}

	linked, err := bundle.Link(sources, bundle.Options{Package: e.view.Package, Inline: !e.view.Import, NoAsm: e.view.NoAsm})
	if err != nil {
		return nil, err
	}
	e.view.Footprint.Workspace = linked.SizeOf("Decoder")
	pkg := &Package{
		Files:     map[string][]byte{model.LockName: e.code.Lock().Bytes()},
		Footprint: e.view.Footprint,
		name:      e.view.Package,
		names:     linked.Names,
	}
	for name, text := range linked.Files {
		if name == apiFile {
			// The size is known only now that the types are.
			text = sources[name][:strings.Index(sources[name], "\npackage ")+1] + text
			text = strings.Replace(text, workspacePlaceholder, fmt.Sprint(pkg.Footprint.Workspace), 1)
		}
		pkg.Files[name] = []byte(header(e.code.Request, e.view.Options) + "\n" + text)
	}
	return pkg, nil
}

var loadTemplates = sync.OnceValue(func() *template.Template {
	root := template.New("").Funcs(template.FuncMap{
		"comment": comment,
		"div":     func(a, b int) int { return a / b },
		"count": func(n int, noun string) string {
			if n != 1 {
				noun += "s"
			}
			return fmt.Sprint(n, " ", noun)
		},
	})
	names, _ := fs.Glob(templates.Files, "*.tmpl")
	for _, name := range names {
		text, _ := templates.Files.ReadFile(name)
		template.Must(root.New(name).Parse(bundle.UnixLines(text)))
	}
	return root
})

// comment returns text as comment lines of at most 80 columns.
func comment(text string) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= 80 {
			lines[last] += " " + word
		} else {
			lines = append(lines, "// "+word)
		}
	}
	return strings.Join(lines, "\n")
}
