package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	linked = regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
	slow   = regexp.MustCompile(`plan .*--channel`)
)

// A page's blocks of shell run in order, in a copy of the checkout. A block of text that
// follows one must be part of its output. A block of Go must compile in the package that
// its go:generate line fills, and other code must be a part of an example. The
// commands that .ci/run has are left to it, since this
// test is itself among them.
func TestDocs(t *testing.T) {
	t.Parallel()
	files, dir := checkout(), t.TempDir()
	files.write(t, dir)
	env := []string{"GOBIN=" + t.TempDir(), "GOWORK=off", "GOPROXY=off", "GOSUMDB=off", "GOFLAGS=-buildvcs=false"}
	ran := 0
	for page, text := range files {
		if filepath.Ext(page) != ".md" {
			continue
		}
		for _, m := range linked.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join("../..", filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
		output, skipped := "", false
		for _, block := range fenced.FindAllStringSubmatch(strings.ReplaceAll(text, "\r\n", "\n"), -1) {
			switch kind, body := block[1], block[2]; kind {
			case "sh":
				skipped = slow.MatchString(body) && !skip.Thorough()
				if skipped {
					t.Run(page, func(t *testing.T) { skip.LeaveToCI(t, "the plan for a channel in "+page) })
					continue
				}
				var script strings.Builder
				for line := range strings.Lines(body) {
					if !strings.Contains(files[".ci/run"], "\n"+line) {
						script.WriteString(line)
					}
				}
				output = shell(t, dir, env, script.String())
				ran++
			case "text":
				if !skipped && !strings.Contains(output, body) {
					t.Errorf("%s shows\n%s\nand the output is\n%s", page, body, output)
				}
			case "go", "c", "cpp", "python":
				if strings.HasPrefix(body, "//go:generate") {
					compileSnippet(t, dir, env, body)
				} else if kind != "c" && !files.quotes(body) {
					t.Errorf("%s shows code that no example has:\n%s", page, body)
				}
			}
		}
	}
	if ran == 0 {
		t.Error("the docs have no commands")
	}
}

// quotes reports whether a file that is no page has that code, however it is indented.
func (files tree) quotes(code string) bool {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for name, text := range files {
		if strings.Contains(name, "example") && filepath.Ext(name) != ".md" && strings.Contains(squeeze(text), squeeze(code)) {
			return true
		}
	}
	return false
}

// compileSnippet puts statements in a function, beside the package that they generate.
func compileSnippet(t *testing.T, root string, env []string, body string) {
	directive, statements, _ := strings.Cut(body, "\n")
	dir := filepath.Join(root, "snippet")
	os.RemoveAll(dir)
	imports := `import "` + modulePath + `/snippet/codec"` + "\n"
	for _, name := range []string{"errors", "fmt", "io", "log"} {
		if strings.Contains(statements, name+".") {
			imports += "import \"" + name + "\"\n"
		}
	}
	tree{"snippet.go": "package snippet\n\n" + imports + strings.Replace(directive, "go tool ", "", 1) + `

func _(received, data []byte, port interface {
	Read([]byte) (int, error)
	Write([]byte) (int, error)
}) {
` + statements + "}\n"}.write(t, dir)
	shell(t, dir, env, "go generate snippet.go; go build .")
}
