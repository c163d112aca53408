// Package cgen writes a code as one header and one source file of freestanding C99.
// Read cgen.go first, and then templates/source.c.tmpl, which puts the other templates in order.
package cgen

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"sync"
	"text/template"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/gen/internal/source"
	"github.com/insdelgen/insdelgen/internal/base/plural"
)

// Render returns the files of a blueprint by name. Each starts with the given line.
func Render(b *blueprint.Blueprint, head string) (map[string][]byte, error) {
	if err := check(b); err != nil {
		return nil, fmt.Errorf("--c-out: %w", err)
	}
	v := newView(b, head)
	var header, source strings.Builder
	err := cmp.Or(loadTemplates().ExecuteTemplate(&header, "header.h.tmpl", v),
		loadTemplates().ExecuteTemplate(&source, "source.c.tmpl", v))
	if err != nil {
		return nil, fmt.Errorf("the C code cannot be written, which is a bug in insdelgen: %w", err)
	}
	if err := checkNames(b.Package, header.String()); err != nil {
		return nil, fmt.Errorf("--c-out: %w", err)
	}
	return map[string][]byte{
		b.Package + ".h": []byte(alignComments(header.String())),
		b.Package + ".c": []byte(alignComments(v.addPrefix(v.addGuards(source.String()), header.String()))),
	}, nil
}

func check(b *blueprint.Blueprint) error {
	switch {
	case b.Marker == nil && b.VT == nil:
		return fmt.Errorf("only the families marker and vt have C, and this code is of %s; try --family marker, without --linear", b.Family)
	case b.Alphabet > 256:
		return fmt.Errorf("in C a symbol takes a byte, which cannot hold an alphabet of %d; try --alphabet 256", b.Alphabet)
	case b.Stream && b.Code.Format == 1:
		return errors.New("the C has no streams of format 1, which this lock has; leave out --stream, or give --relock if both ends of the link can change")
	}
	return nil
}

//go:embed templates
var templateFiles embed.FS

// controlLine matches a line of a template that has just one action, which prints nothing or
// whole lines. Such a line leaves no line break of its own.
var controlLine = regexp.MustCompile(`(?m)^(\{\{(?:if|else|end|range|with|template|\$\w+ :?=)[^{}]*\}\})\n`)

var loadTemplates = sync.OnceValue(func() *template.Template {
	root := template.New("").Funcs(template.FuncMap{
		"bytes":   byteLines,
		"triples": tripleLines,
		"text":    textLines,
		"count":   plural.Count[int],
		"comment": func(text string) string { return source.Comment(100, text) },
		"hex32":   func(x uint32) string { return fmt.Sprintf("UINT32_C(0x%08x)", x) },
		"when":    func(holds bool, text string) string { return map[bool]string{true: text}[holds] },
		"add":     func(a, b int) int { return a + b },
		"sub":     func(a, b int) int { return a - b },
		"mul":     func(a, b int) int { return a * b },
	})
	names, _ := fs.Glob(templateFiles, "templates/*.tmpl")
	for _, name := range names {
		text, _ := templateFiles.ReadFile(name)
		template.Must(root.New(path.Base(name)).Parse(controlLine.ReplaceAllString(source.UnixLines(text), "$1")))
	}
	return root
})
