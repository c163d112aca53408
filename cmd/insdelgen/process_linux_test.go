package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// A limit on the size of files fails a write halfway, as a full disk does.
func TestFullDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, nil, "insdelgen --message 16 --edits 1 --out old")
	before := readTree(dir)
	shell(t, dir, nil, `ulimit -f 16
		if insdelgen --message 17 --edits 1 --out old --relock 2>&1; then exit 1; fi
		if insdelgen --message 17 --edits 1 --out new/codec 2>&1; then exit 1; fi`)
	if !maps.Equal(before, readTree(dir)) {
		t.Error("files have changed")
	}
}

// The kill comes while the drafts are written or moved.
func TestKill(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags := func(message string) []string {
		return []string{"--message", message, "--edits", "1", "--family", "paired", "--relock", "--package", "p", "--out"}
	}
	shell(t, dir, nil, "insdelgen "+strings.Join(flags("16"), " ")+" old; insdelgen "+strings.Join(flags("17"), " ")+" new")
	old, fresh := readTree(dir+"/old"), readTree(dir+"/new")
	for trial := 0; trial < 12; trial += 2 {
		out := t.TempDir()
		os.CopyFS(out, os.DirFS(dir+"/old"))
		cmd := exec.Command("insdelgen", append(flags("17"), out)...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for start := time.Now(); time.Since(start) < 10*time.Second; time.Sleep(20 * time.Microsecond) {
			entries, _ := os.ReadDir(out)
			lock, _ := os.ReadFile(out + "/insdel.json")
			if len(entries) >= len(old)+trial || string(lock) != old["insdel.json"] {
				break
			}
		}
		cmd.Process.Kill()
		cmd.Wait()
		left := readTree(out)
		for name := range old {
			if text, ok := left[name]; text != old[name] && text != fresh[name] && (ok || name != "insdel.go") {
				t.Errorf("%s is neither the old file nor the new", name)
			}
		}
		maps.DeleteFunc(left, func(name, _ string) bool { return strings.HasPrefix(name, ".insdel-") })
		if _, compiles := left["insdel.go"]; compiles && !maps.Equal(left, old) && !maps.Equal(left, fresh) {
			t.Error("a mixture of the two codes is left")
		}
		shell(t, dir, nil, "insdelgen "+strings.Join(flags("17"), " ")+" "+out)
		if !maps.Equal(readTree(out), fresh) {
			t.Error("the next run does not clean up")
		}
	}
}

// The caps are 1 s of processor time and 256 MiB of data.
func TestRefusalsAreCheap(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	shell(t, dir, nil, "mkdir huge; truncate -s 8G huge/insdel.json")
	for _, args := range []string{
		"--message 2000000000 --edits 4 --out c", "--message 64 --edits 1000000 --out c",
		"--message 100KiB --edits 128 --family random --out c",
		"--message 100KiB --edits 128 --family repetition --out c", "--message 100KiB --edits 128 --decoder matching --out c",
		"--message 100KiB --edits 128 --alphabet 2 --linear --out c",
		"--message 100KiB --edits 128 --alphabet 3 --out c", "verify huge",
	} {
		out := shell(t, dir, nil, "ulimit -t 1; ulimit -d 262144; insdelgen "+args+" || echo status $?")
		if !strings.HasSuffix(out, "status 1\n") {
			t.Errorf("%s: %s", args, out)
		}
	}
}

// Each script prints what shows that it went well.
func TestPipelines(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	code, _ := filepath.Abs(frozenCode)
	env := []string{"old=" + code, "TMPDIR=" + dir + "/tmp"}
	shell(t, dir, env, "mkdir tmp; seq 50000 >file; insdelgen encode $old file >sent; insdelgen -m 64 -e 1 --family repetition --out new")
	for _, c := range []struct{ name, script, want string }{
		{"a reader that leaves", `(cat file | insdelgen encode new || echo status $? >log) | head -c 1 >first; cat log; ls tmp`, "status 141\n"},
		{"a reader of the messages that leaves", `mkdir out; mkfifo gone; exec 3<>gone 4>gone 3<&-
			insdelgen decode $old --keep-going --out out/f </dev/null 2>&4 || echo status $?; ls -A out`, "status 1\n"},
		{"one pipe twice", `cat file | insdelgen encode $old - - | cmp - sent`, ""},
		{"two FIFOs that one writer feeds in turn", `mkfifo a b; (head -c 200000 file >a; tail -c +200001 file >b) &
			timeout 60 insdelgen encode $old a b | cmp - sent`, ""},
		{"appending to the input", `ulimit -f 8000; cp file f; insdelgen encode $old f >>f || cmp f file`,
			"insdelgen: f is the output too; name that with --out, which replaces it once it is whole\n"},
		{"a link to the lock", `ln -s new/insdel.json link; ! insdelgen encode new file --out link`,
			"insdelgen: --out: link is a lock file; choose another name\n"},
	} {
		if got := shell(t, dir, env, c.script); got != c.want {
			t.Errorf("%s: got %q", c.name, got)
		}
	}
}
