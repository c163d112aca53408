//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

func TestFileGoesFromCToGoAndBack(t *testing.T) {
	skip.Without(t, "the C example", "cc")
	const emitted, path = "../../../generated/board/c", "../../../generated/board/c/board.c"
	program := t.TempDir() + "/board"
	if out, err := exec.Command("cc", "-Wall", "-Wextra", "-Werror", "-I", emitted, "-o", program, "board/main.c", path).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got, stats, err := exchange(program, path)
	if err != nil || !bytes.Equal(got, want) || stats.Edits < stats.Frames/2 || stats.Rebuilt == 0 {
		t.Errorf("%d of %d bytes arrive, with %+v and %v", len(got), len(want), stats, err)
	}
}
