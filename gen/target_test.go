package gen

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// A target is a platform, and the program that runs its binaries here.
type target struct{ os, arch, runner string }

var targets = []target{
	{"linux", "386", "qemu-i386"},
	{"linux", "arm", "qemu-arm"},
	{"linux", "arm64", "qemu-aarch64"},
	{"linux", "mips", "qemu-mips"}, // big-endian
	{"js", "wasm", "node"},
}

func (on target) env() []string { return []string{"GOOS=" + on.os, "GOARCH=" + on.arch} }

// execFlags returns the flags with which the go command runs a binary of the target.
// If that is impossible it skips the test, or in CI fails it.
func (on target) execFlags(t *testing.T) []string {
	if on.runner == "" {
		return nil
	}
	if _, err := exec.LookPath(strings.Fields(on.runner)[0]); err != nil {
		if os.Getenv("INSDELGEN_ALL_TARGETS") != "" {
			t.Fatal(err)
		}
		t.Skipf("%s is not tested: %s is not installed", on.arch, on.runner)
	}
	if on.runner == "node" {
		root := strings.TrimSpace(run(t, ".", nil, "go", "env", "GOROOT"))
		return []string{"-exec", `env -i "PATH=` + os.Getenv("PATH") + `" "` + filepath.Join(root, "lib", "wasm", "go_js_wasm_exec") + `"`}
	}
	return []string{"-exec", on.runner}
}

// CI runs the tests of every emitted package; a plain run takes two.
func TestEmittedTestsOnOtherTargets(t *testing.T) {
	packages := []string{"./kib", "./radio"}
	if os.Getenv("INSDELGEN_ALL_TARGETS") != "" {
		locks, _ := filepath.Glob("../generated/*/insdel.json")
		packages = nil
		for _, lock := range locks {
			packages = append(packages, "./"+filepath.Base(filepath.Dir(lock)))
		}
	}
	all := targets
	if runtime.GOOS == "linux" && runtime.GOARCH == "amd64" {
		// The choice of kernels must be right on older processors.
		all = append(slices.Clip(all), target{"linux", "amd64", "qemu-x86_64 -cpu Nehalem"}, target{"linux", "amd64", "qemu-x86_64 -cpu Haswell"})
	}
	for _, on := range all {
		t.Run(on.arch, func(t *testing.T) {
			t.Parallel()
			out := run(t, "../generated", on.env(), "go", slices.Concat([]string{"test", "-vet=off"}, on.execFlags(t), packages)...)
			if strings.Count(out, "ok ") != len(packages) {
				t.Error(out)
			}
		})
	}
}

func TestBudgetOnARM(t *testing.T) {
	t.Parallel()
	dir, code := t.TempDir(), open(t, "../generated/serial")
	writeFile(t, dir+"/go.mod", "module budget\n\ngo 1.21\n")
	emit(t, code, Options{Package: "codec"}, dir+"/codec")
	writeFile(t, dir+"/without/main.go", "package main\n\nfunc main() { println(0) }\n")
	writeFile(t, dir+"/with/main.go", `package main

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
	run(t, dir, target{os: "linux", arch: "arm"}.env(), "go", "build", "-o", "bin/", "./with", "./without")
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
	if t.Logf("the codec adds %d bytes, and needs %d of workspace", added, workspace); added > 16<<10 || workspace > 1<<10 {
		t.Error("that is over the budget of 16 KiB and 1 KiB")
	}
}
