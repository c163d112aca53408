package bundle

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/insdelgen/insdelgen/runtime"
)

// Each case links the body of F with a runtime of its own. The result has passed the type check, and
// must hold the strings of want and none of those of gone.
func TestLink(t *testing.T) {
	for name, c := range map[string]struct{ rt, body, want, gone string }{
		"unreached functions and methods": {
			`type T struct{}
			func (T) Used() {}
			func (T) Idle() {}
			func (T) Error() string { return "" }
			func (T) hidden() {}
			type i interface{ hidden() }
			func G() { var x i = T{}; x.hidden(); T{}.Used() }
			func H() {}`,
			"rt.G()", "Used|Error|(rtT) hidden", "Idle|rtH",
		},
		"constant arguments decide branches": {
			`func G(n int, on bool, x int) int {
				if n > 5 && x > 0 { return big() } else if !on { return big() }
				switch n { case 1: return big(); case 3: x++ }
				if n == 3 { return x + n }
				return big()
			}
			func big() int { return 0 }`,
			"rt.G(three, true, v)", "rtG(x int)|const n = three|case 3", "rtBig|case 1|if ",
		},
		"calls that differ": {"func G(n int) int { if n > 1 { return 1 }; return 0 }",
			"rt.G(three); rt.G(1)", "rtG(n int)|n > 1", "const n"},
		"a function used as a value": {"func G(n int) {}", "f := rt.G; f(1); rt.G(three)", "rtG(n int)", "const n"},
		"a changed parameter":        {"func G(n int) int { n++; return n }", "rt.G(three)", "rtG(n int)", "const n"},
		"a hidden constant": {"func G(n, three int) int { return n + three }",
			"rt.G(three, v)", "rtG(n, three int)", "const n"},
		"recursion": {"func G(n, x int) { if x < n { G(n, x+1) } }", "rt.G(three, v)", "rtG(x + 1)", "n, x"},
		"the size of an int": {"const Narrow = ^uint(0)>>32 == 0\nfunc G() int { if Narrow { return 1 }; return 2 }",
			"rt.G()", "return 1|return 2", ""},
		"the last use of a variable": {"func G(n, x int) int { y := x; if n > 5 { return y }; return 0 }",
			"rt.G(three, v)", "return y", ""},
		"a block that shadows": {"func G(n, x int) int { if n == 3 { x := 1; _ = x }; return x }",
			"rt.G(three, v)", "{\n\t\tx := 1", "if "},
		"a call before a constant": {"func G(n int) int { if h() && n > 5 { return 1 }; return 0 }\nfunc h() bool { return true }", "rt.G(three)", "rtH()", ""},
		"a switch with one way left": {"func G(n, x int) int { switch { case n > 5: x--; default: x++ }; return x }",
			"rt.G(three, v)", "x++", "switch|x--"},
		"whose clause shadows": {"func G(n, x int) int { switch { case n > 5: default: x := 1; _ = x }; return x }",
			"rt.G(three, v)", "{\n\t\tx := 1", "switch"},
		"or breaks": {"func G(n, x int) int { for { switch { case n > 5: default: if x++; x > 0 { break }; return x } } }",
			"rt.G(three, v)", "switch", "case"},
		"names in comments": {"// A T is made.\ntype T int\n// G makes a T.\nfunc G() T { return 0 }",
			"rt.G()", "An rtT is|rtG makes an rtT.", ""},
		"comments go with their code": {
			"func G(n int) int {\n// stays\nx := 1\n// goes\nif n > 5 {\nx++ // too\n}\nreturn x\n}",
			"rt.G(three)", "// stays\n\tx := 1\n\treturn x", "goes|too",
		},
		"a struct of constants": {"type C struct{ A, B int }\nfunc G(c C) int { return c.A + c.B }",
			"rt.G(rt.C{A: three,\nB: 4})", "return three + 4", "rtC"},
		"a struct that is passed on": {
			"type C struct{ A int }\nfunc G(c C) int { return H(c) }\nfunc H(c C) int { return c.A }",
			"rt.G(rt.C{A: three}); rt.H(rt.C{A: v})", "c := rtC{A: three}", "rtG(c",
		},
		"names that would meet": {"func G() { g() }\nfunc g() {}", "rt.G(); stream.G()", "rtG()|rtGInner()|rtStreamG()", "rt."},
		"embedded types": {"type Base struct{ N int }\ntype T struct{ Base }\nfunc G() int { return T{Base: Base{1}}.Base.N }",
			"rt.G()", "rtBase: rtBase{1}}.rtBase.N", ""},
	} {
		library := fstest.MapFS{
			"rt/rt.go":         {Data: []byte("package rt\n\n" + c.rt + "\n")},
			"rt/deprecated.go": {Data: []byte("never read")},
			"stream/stream.go": {Data: []byte("package stream\n\nfunc G() {}\n")},
		}
		source := "package p\n\nconst three = 3\n\nfunc F(v int) {\n" + c.body + "\n}\n"
		result, err := link(map[string]string{"p.go": source}, Options{Package: "p", Inline: true}, library)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var text string
		for _, file := range sortedKeys(result.Files) {
			text += result.Files[file]
		}
		for s := range strings.SplitSeq(c.want, "|") {
			if !strings.Contains(text, s) {
				t.Errorf("%s: %q is not in\n%s", name, s, text)
			}
		}
		for s := range strings.SplitSeq(c.gone, "|") {
			if c.gone != "" && strings.Contains(text, s) {
				t.Errorf("%s: %q is still in\n%s", name, s, text)
			}
		}
	}
}

func TestOtherImportsAreRefused(t *testing.T) {
	library := fstest.MapFS{"rt/rt.go": {Data: []byte("package rt\n\nimport \"unsafe\"\n\nvar P unsafe.Pointer\n")}}
	_, err := link(map[string]string{"p.go": "package p\n\nvar P = rt.P\n"}, Options{Package: "p"}, library)
	if err == nil || !strings.Contains(err.Error(), "may not import unsafe") {
		t.Errorf("got %v", err)
	}
}

func TestEveryRuntimePackageIsEmbedded(t *testing.T) {
	dirs, err := os.ReadDir("../../../runtime")
	if err != nil {
		t.Fatal(err)
	}
	for _, dir := range dirs {
		if _, err := fs.Stat(runtime.Source, dir.Name()); err != nil && dir.IsDir() && dir.Name() != "asm" {
			t.Error(err)
		}
	}
}
