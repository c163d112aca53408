package gen

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/gen/internal/cgen"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

// cFlags are those under which the emitted C must be silent.
var cFlags = []string{
	"-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wvla", "-Wcast-qual", "-Wstrict-prototypes",
	"-Wmissing-prototypes", "-Werror",
}

// cSupport returns the path of a file in testdata/c.
func cSupport(name string) string {
	path, _ := filepath.Abs("../testdata/c/" + name)
	return path
}

// A cSubject is a code that is written as C.
type cSubject struct {
	name   string
	code   *model.Code
	stream bool
	dir    string // of its lock, if it has one
}

// write puts the C files in dir under the given name.
func (s cSubject) write(t testing.TB, dir, name string) {
	t.Helper()
	b, err := blueprint.New(s.code, blueprint.Options{Package: name, Stream: s.stream, NoAsm: true})
	must(t, err)
	files, err := cgen.Render(b, header(s.code, Options{Package: name}))
	must(t, err)
	for name, text := range files {
		writeFile(t, filepath.Join(dir, name), string(text))
	}
}

// A cDriver is a running testdata/c/driver.c, with many codecs linked into it.
type cDriver struct {
	in     io.WriteCloser
	out    *bufio.Reader
	cmd    *exec.Cmd
	stderr bytes.Buffer
}

// buildCDriver builds a driver with the address and undefined-behaviour sanitizers, and
// returns its path.
func buildCDriver(t testing.TB, compiler string, subjects []cSubject) string {
	skip.Without(t, "the C output", compiler)
	dir, sanitize := t.TempDir(), []string{"-fsanitize=address,undefined", "-fno-sanitize-recover=all"}
	if thorough() {
		sanitize = append(sanitize, "-O1") // which is slow to build, and gives more warnings
	}
	writeFile(t, dir+"/empty.c", "int main(void) { return 0; }\n")
	if _, err := output(t.Context(), dir, nil, compiler, append(sanitize, "empty.c")...); err != nil {
		skip.Lacking(t, "the C output is not tested: "+compiler+" cannot link with the sanitizers")
	}

	text, list, sources := "#include \"driver.h\"\n", "", []string{"subjects.c", cSupport("driver.c")}
	for _, s := range subjects {
		s.write(t, dir, s.name)
		if s.stream {
			text += "#define STREAM\n"
		}
		text += fmt.Sprintf("#include \"%s.h\"\n#define name(x) %[1]s_##x\n#define NAME(x) %s_##x\n#include \"subject.h\"\n", s.name, strings.ToUpper(s.name))
		list, sources = list+s.name+"_subject, ", append(sources, s.name+".c")
	}
	writeFile(t, dir+"/subjects.c", text+"subject *const subjects[] = {"+list+"};\n")
	run(t, dir, nil, compiler, slices.Concat(cFlags, sanitize, []string{"-I", cSupport(""), "-o", "driver"}, sources)...)
	return dir + "/driver"
}

func startCDriver(t testing.TB, path string) *cDriver {
	d := &cDriver{cmd: exec.Command(path)}
	// The leak check needs ptrace, which a container may forbid, and the codecs allocate nothing.
	d.cmd.Env, d.cmd.Stderr = append(os.Environ(), "ASAN_OPTIONS=detect_leaks=0"), &d.stderr
	out, err := d.cmd.StdoutPipe()
	must(t, err)
	d.in, err = d.cmd.StdinPipe()
	must(t, err)
	must(t, d.cmd.Start())
	d.out = bufio.NewReader(out)
	t.Cleanup(func() {
		d.cmd.Process.Kill()
		d.cmd.Wait()
	})
	return d
}

// ask sends a request to a subject, and returns the reply.
func (d *cDriver) ask(t testing.TB, subject int, kind byte, data []byte) []byte {
	t.Helper()
	d.in.Write(append(appendNumbers(nil, len(data)+8, subject, int(kind)), data...))
	var length uint32
	err := binary.Read(d.out, binary.LittleEndian, &length)
	reply := make([]byte, length)
	if err == nil {
		_, err = io.ReadFull(d.out, reply)
	}
	if err != nil {
		t.Fatalf("the driver ended with %v on request %c:\n%s", d.cmd.Wait(), kind, &d.stderr)
	}
	return reply
}

func appendNumbers(data []byte, numbers ...int) []byte {
	for _, n := range numbers {
		data = binary.LittleEndian.AppendUint32(data, uint32(n))
	}
	return data
}

func convert[To, From byte | model.Symbol](from []From) []To {
	to := make([]To, len(from))
	for i, s := range from {
		to[i] = To(s)
	}
	return to
}
