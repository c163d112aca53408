package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

func (files tree) withCRLF() tree {
	converted := tree{}
	for path, text := range files {
		converted[path] = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return converted
}

// app is a user's module with two codecs, one of them among hand-written files.
func app(command, runtime string) tree {
	command = "//go:generate " + command // at the start of a line, it would be run here
	return tree{
		"go.mod": "module example.com/app\n\ngo 1.26.0\n",
		"link/link.go": fmt.Sprintf(`package wire

%s --message 16 --edits 1 --runtime %s --out .

func Send(text string) []byte {
	var word Codeword
	Encode(&word, (*Message)([]byte(text)))
	return word[:]
}
`, command, runtime),
		"main.go": fmt.Sprintf(`package main

%s --message 8 --edits 2 --family paired --out second

import (
	wire "example.com/app/link"
	"example.com/app/second"
)

func main() {
	var msg wire.Message
	edits, err := wire.Decode(&msg, wire.Send("sixteen symbols!")[1:])
	println(string(msg[:]), edits, err == nil, second.MaxEdits)
}
`, command),
	}
}

// Nothing here uses the network: the other modules come from the module cache.
func TestInstall(t *testing.T) {
	// Each way builds the tool anew. TestDocs tries the plain forms of go install and go get on every run.
	skip.LeaveToCI(t, "installing from other copies")
	t.Parallel()
	root := filepath.Join(t.TempDir(), "with spaces")
	checkout().write(t, root+"/checkout")
	cache := filepath.ToSlash(strings.TrimSpace(shell(t, ".", nil, "go env GOMODCACHE")))
	common := []string{"GOWORK=off", "GOSUMDB=off", "GOFLAGS=-modcacherw -buildvcs=false", "GOTOOLCHAIN=local", "GOPROXY=off"}
	fetching := func(env ...string) []string {
		return append(append(common[:4:4], "GOMODCACHE="+root+"/modules", "GOPROXY=file://"+cache+"/cache/download"), env...)
	}
	try := func(t *testing.T, files tree, env []string, script string) {
		dir := filepath.Join(root, strings.ReplaceAll(t.Name(), "/", " "))
		files.write(t, dir)
		if out := shell(t, dir, env, script+"\ngo run ."); !strings.HasSuffix(out, "sixteen symbols! 1 true 2\n") {
			t.Error(out)
		}
	}

	// A checkout with CRLF line ends must emit what this one does.
	t.Run("go install", func(t *testing.T) {
		checkout().withCRLF().write(t, root+"/crlf")
		env := append(common[:5:5], "GOBIN="+root+"/bin")
		shell(t, root+"/crlf", env, `go install ./cmd/insdelgen
			"$GOBIN/insdelgen" --version
			"$GOBIN/insdelgen" verify generated/serial`)
		try(t, app("insdelgen", "inline").withCRLF(), env, `PATH="$GOBIN:$PATH" go generate ./...; insdelgen verify link`)
	})

	t.Run("module zip", func(t *testing.T) {
		var archive bytes.Buffer
		if err := zip.CreateFromDir(&archive, module.Version{Path: modulePath, Version: "v0.1.0"}, root+"/checkout"); err != nil {
			t.Fatal(err)
		}
		proxy := t.TempDir()
		tree{
			"list": "v0.1.0\n", "v0.1.0.info": `{"Version": "v0.1.0"}`, "v0.1.0.mod": checkout()["go.mod"],
			"v0.1.0.zip": archive.String(),
		}.write(t, proxy+"/"+modulePath+"/@v")
		try(t, app("go tool insdelgen", "import"), fetching("GOPROXY=file://"+proxy+",file://"+cache+"/cache/download"),
			`go get -tool `+modulePath+`/cmd/insdelgen@v0.1.0
			go tool insdelgen --version | grep -q v0.1.0
			go generate ./...
			go run .

			go mod vendor
			rm -r second link/insdel*
			export GOFLAGS=-mod=vendor GOPROXY=off GOMODCACHE="$PWD/../empty"
			go generate ./...

			# A runtime that is older than the generator must not compile.
			doc=vendor/`+modulePath+`/runtime/rt/doc.go
			cp $doc saved
			grep -v '^const Version3' saved >$doc
			go build . 2>&1 | grep -q 'undefined: rt.Version3'
			mv saved $doc`)
	})

	t.Run("git URL", func(t *testing.T) {
		skip.Without(t, "installing from git", "git")
		env := fetching("GOPRIVATE="+modulePath, "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_COUNT=1",
			"GIT_CONFIG_KEY_0=url.file://"+root+"/checkout.insteadOf", "GIT_CONFIG_VALUE_0=https://"+modulePath)
		shell(t, root+"/checkout", env, "git init -q; git add .; git -c user.name=test -c user.email=test@example.com commit -qm test; git tag v0.2.0")
		try(t, app("go tool insdelgen", "inline"), env, "go get -tool "+modulePath+"/cmd/insdelgen@v0.2.0; go generate ./...")
	})
}
