package outdir

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

type entry struct {
	text string
	mode fs.FileMode
}

func snapshot(t *testing.T, root string) map[string]entry {
	files := map[string]entry{}
	err := filepath.Walk(root, func(path string, info fs.FileInfo, err error) error {
		data, _ := os.ReadFile(path)
		files[path[len(root):]] = entry{string(data), info.Mode()}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// write fills two directories under root. Every file holds its version.
func write(t *testing.T, root, version string, goFiles, cFiles []string) error {
	target := func(name, prefix string, names []string) Target {
		d, err := Read(filepath.Join(root, name), prefix)
		if err != nil {
			t.Fatal(err)
		}
		files := map[string][]byte{}
		for _, name := range names {
			files[name] = []byte(Header(version))
		}
		return Target{Dir: d, Files: files, Keystone: names[0]}
	}
	_, err := Write(target("go", "insdel", goFiles), target("c/"+version[:1], "p", cFiles))
	return err
}

func TestAFailedRenameChangesNothing(t *testing.T) {
	t.Setenv("GOFILE", "")
	defer func(real func(string, string) error) { rename = real }(rename)
	broken := errors.New("broken")
	for _, next := range []string{"a2", "b2"} { // the C files stay, or move to a new directory
		for _, lasting := range []bool{false, true} {
			for fails, err := 1, broken; err != nil; fails++ {
				root, calls := t.TempDir(), 0
				rename = os.Rename
				goFiles := []string{"insdel.go", "insdel.json", "insdel_a.go", "insdel_b.go"}
				if err := write(t, root, "a1", goFiles, []string{"p.h", "p.c"}); err != nil {
					t.Fatal(err)
				}
				os.Chmod(root+"/go/insdel_a.go", 0o600)
				before := snapshot(t, root)
				rename = func(from, to string) error {
					calls++
					if calls == fails || lasting && calls > fails {
						return broken
					}
					return os.Rename(from, to)
				}
				err = write(t, root, next, []string{"insdel.go", "insdel.json", "insdel_a.go", "insdel_c.go"},
					[]string{"p.h", "p.c"})
				after := snapshot(t, root)
				if err != nil && (err != broken || !maps.Equal(before, after)) {
					t.Fatalf("rename %d fails with %v, and leaves\n%v\nof\n%v", fails, err, after, before)
				}
				a := filepath.FromSlash("/go/insdel_a.go")
				if err == nil && (fails != 7 || after[a] != entry{Header(next), before[a].mode}) {
					t.Fatalf("%d renames leave %v", calls, after)
				}
			}
		}
	}
}

func TestADraftKeepsTheMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no modes")
	}
	for _, mode := range []fs.FileMode{0o666, 0o600, 0o775} {
		root := t.TempDir()
		os.WriteFile(root+"/f", nil, 0)
		os.Chmod(root+"/f", mode)
		d, err := NewDraft(root + "/f")
		if err != nil {
			t.Fatal(err)
		}
		d.WriteString("new")
		err = d.Commit()
		d.Discard()
		if err != nil || snapshot(t, root)["/f"] != (entry{"new", mode}) {
			t.Errorf("mode %v gives %v and %v", mode, err, snapshot(t, root))
		}
	}
}
