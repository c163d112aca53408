package gen

import (
	"context"
	"debug/elf"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// A target is a platform, and the program that runs its binaries here.
type target struct{ os, arch, runner string }

var host = target{runtime.GOOS, runtime.GOARCH, ""}

var targets = []target{
	{"linux", "386", "qemu-i386"},
	{"linux", "arm", "qemu-arm"},
	{"linux", "arm64", "qemu-aarch64"},
	{"linux", "mips", "qemu-mips"}, // big-endian
	{"js", "wasm", "node"},
}

func (on target) env() []string { return []string{"GOOS=" + on.os, "GOARCH=" + on.arch} }

// run is the function run for a program that starts binaries of the target.
//
// Under qemu-i386 7.2, Go's threads get their local storage mixed up: on any signal, and
// at start-up in about one run of 400. So preemption by signals is off there, and a run
// that fails is repeated. The tests are seeded, so a fault of ours fails every time.
func (on target) run(t *testing.T, dir string, env []string, program string, args ...string) string {
	t.Helper()
	env = append(on.env(), env...)
	if on.runner == "qemu-i386" {
		env = append(env, "GODEBUG=asyncpreemptoff=1")
		for range 3 {
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
			out, err := gentest.Output(ctx, dir, env, program, args...)
			cancel()
			if err == nil {
				return out
			}
			t.Logf("trying again after %.300s", err)
		}
	}
	return gentest.Run(t, dir, env, program, args...)
}

// execFlags returns the flags with which the go command runs a binary of the target.
// If that is impossible it skips the test, or in CI fails it.
func (on target) execFlags(t *testing.T) []string {
	if on.runner == "" {
		return nil
	}
	skip.Without(t, on.arch, strings.Fields(on.runner)[0])
	if on.runner == "node" {
		root := strings.TrimSpace(gentest.Run(t, ".", nil, "go", "env", "GOROOT"))
		return []string{
			"-exec", `env -i "PATH=` + os.Getenv("PATH") + `" "` + filepath.Join(root, "lib", "wasm", "go_js_wasm_exec") + `"`,
		}
	}
	return []string{"-exec", on.runner}
}

func TestEmittedTestsOnOtherTargets(t *testing.T) {
	skip.LeaveToCI(t, "running emitted code on other targets")
	locks, _ := filepath.Glob("../generated/*/insdel.json")
	root, packages := newModule(t, "others"), []string{}
	for _, lock := range locks {
		name := filepath.Base(filepath.Dir(lock))
		emit(t, gentest.Open(t, filepath.Dir(lock)), Options{Package: name}, filepath.Join(root, name))
		packages = append(packages, "./"+name)
	}
	all := targets
	if host.os == "linux" && host.arch == "amd64" {
		// The choice of kernels must be right on older processors.
		all = append(slices.Clip(all), target{"linux", "amd64", "qemu-x86_64 -cpu Nehalem"},
			target{"linux", "amd64", "qemu-x86_64 -cpu Haswell"})
	}
	for _, on := range all {
		t.Run(on.arch, func(t *testing.T) {
			t.Parallel()
			out := on.run(t, root, nil, "go", slices.Concat([]string{"test", "-vet=off"}, on.execFlags(t), packages)...)
			if strings.Count(out, "ok ") != len(packages) {
				t.Error(out)
			}
		})
	}
}

func TestBudgetOnARM(t *testing.T) {
	skip.LeaveToCI(t, "measuring a binary for 32-bit arm")
	t.Parallel()
	dir, code := t.TempDir(), gentest.Open(t, "../generated/serial")
	gentest.WriteFile(t, dir+"/go.mod", "module budget\n\ngo 1.21\n")
	emit(t, code, Options{Package: "codec"}, dir+"/codec")
	gentest.WriteFile(t, dir+"/without/main.go", "package main\n\nfunc main() { println(0) }\n")
	gentest.WriteFile(t, dir+"/with/main.go", `package main

import "budget/codec"

var (
	msg     codec.Message
	word    codec.Codeword
	decoder codec.Decoder
)

func main() {
	codec.Encode(&word, &msg)
	edits, _ := decoder.Decode(&msg, word[1:])
	println(edits)
}
`)
	gentest.Run(t, dir, target{os: "linux", arch: "arm"}.env(), "go", "build", "-o", "bin/", "./with", "./without")
	// What a device stores: the sections that are loaded and are not just zeros.
	size := func(name string) (total uint64) {
		f, err := elf.Open(dir + "/bin/" + name)
		must(t, err)
		defer f.Close()
		for _, s := range f.Sections {
			if s.Flags&elf.SHF_ALLOC != 0 && s.Type != elf.SHT_NOBITS {
				total += s.Size
			}
		}
		return total
	}
	added, workspace := size("with")-size("without"), render(t, code, Options{Package: "codec"}).Footprint.Workspace
	t.Logf("the codec adds %d bytes, and needs %d of workspace", added, workspace)
	if added > 16<<10 || workspace > 1<<10 {
		t.Error("that is over the budget of 16 KiB and 1 KiB")
	}
}

// The search and the emitter must not depend on the platform or the cores.
func TestGeneratorOnOtherTargets(t *testing.T) {
	skip.LeaveToCI(t, "building the command for other targets")
	t.Parallel()
	requests := []string{
		"--message 24 --edits 2 --stream", "--message 50 --edits 1 --alphabet 2",
		"--message 32 --edits 1 --decoder matching --seed 3",
		"--message 2000 --edits 3 --alphabet 2 --family boundary", "--message 5 --edits 2 --alphabet 9 --linear",
		"--message 300 --edits 5 --alphabet 65536 --family separator",
	}
	generate := func(t *testing.T, on target, env ...string) (files []map[string]string) {
		dir, flags := t.TempDir(), on.execFlags(t)
		gentest.Run(t, "..", on.env(), "go", "build", "-o", dir+"/insdelgen", "./cmd/insdelgen")
		for i, request := range requests {
			command := slices.Concat(flags[min(len(flags), 1):], []string{dir + "/insdelgen", "--out", fmt.Sprint("p", i)},
				strings.Fields(request))
			on.run(t, dir, env, command[0], command[1:]...)
			paths, _ := filepath.Glob(fmt.Sprint(dir, "/p", i, "/*"))
			files = append(files, map[string]string{})
			for _, path := range paths {
				text, err := os.ReadFile(path)
				must(t, err)
				files[i][filepath.Base(path)] = string(text)
			}
		}
		return files
	}
	want := generate(t, host, "GOMAXPROCS=7")
	for _, on := range []target{targets[0], targets[2], host} {
		t.Run(on.arch, func(t *testing.T) {
			if !slices.EqualFunc(generate(t, on, "GOMAXPROCS=1"), want, maps.Equal) {
				t.Error("the output differs")
			}
		})
	}
}
