package generated

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// Package hash/crc32 allocates its tables at the start, and 8 KiB more when it is first used.
func TestSmallTargetsDoWithoutCRC32(t *testing.T) {
	skip.Without(t, "what a small target links", "go")
	for target, want := range map[string]bool{"GOARCH=arm": false, "GOFLAGS=-tags=tinygo": false, "GOARCH=arm64": true} {
		list := exec.CommandContext(t.Context(), "go", "list", "-deps", "./serial", "./dna", "./board")
		list.Env = append(os.Environ(), "GOOS=linux", target)
		out, err := list.Output()
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Contains(string(out), "hash/crc32"); got != want {
			t.Errorf("with %s, linking hash/crc32 is %v", target, got)
		}
	}
}
