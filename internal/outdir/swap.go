package outdir

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/robustio"
)

// A draft is a file that is not yet in place. The go command ignores its name.
const draftPrefix = ".insdel-draft-"

// rename is that of the go command, which tries again for two seconds while Windows
// reports that a file is in use. Tests make it fail.
var rename = robustio.Rename

// A swap gives one file new content, and can take that back.
type swap struct {
	path string
	data []byte // nil to remove the file

	old     []byte
	oldInfo fs.FileInfo // nil if there was no file
	touched bool
}

func (s *swap) draft() string {
	return filepath.Join(filepath.Dir(s.path), draftPrefix+filepath.Base(s.path))
}
func (s *swap) backup() string { return s.draft() + ".old" }

// commit makes the swaps in order, having first removed the files of those in front.
// If one fails, it takes them all back.
func commit(swaps, front []*swap) error {
	defer func() {
		for _, s := range swaps {
			os.Remove(s.draft())
			os.Remove(s.backup())
		}
	}()
	for _, s := range swaps {
		if err := s.prepare(); err != nil {
			return err
		}
	}
	err := each(front, (*swap).remove)
	if err == nil {
		err = each(swaps, (*swap).apply)
	}
	if err == nil {
		return nil
	}
	// The way back keeps the same order, so a kill is as harmless as on the way there.
	each(slices.DeleteFunc(slices.Clone(front), func(s *swap) bool { return !s.touched }), (*swap).remove)
	for _, s := range swaps {
		if failed := s.undo(); failed != nil {
			err = fmt.Errorf("%w; and %s could not be put back: %v", err, s.path, failed)
		}
	}
	return err
}

func each(swaps []*swap, step func(*swap) error) error {
	for _, s := range swaps {
		if err := step(s); err != nil {
			return err
		}
	}
	return nil
}

// prepare writes the draft and a copy of the old file, so that neither the swap nor its
// undoing needs room on the disk.
func (s *swap) prepare() (err error) {
	s.oldInfo, err = os.Stat(s.path)
	if err == nil {
		s.old, err = robustio.ReadFile(s.path)
		if err == nil && os.Link(s.path, s.backup()) != nil {
			err = writeNew(s.backup(), s.old, s.oldInfo)
		}
	} else if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	if err != nil || s.data == nil {
		return err
	}
	return writeNew(s.draft(), s.data, s.oldInfo)
}

func (s *swap) remove() error {
	err := robustio.RemoveAll(s.path)
	s.touched = s.touched || err == nil
	return err
}

func (s *swap) apply() error {
	if s.data == nil {
		return s.remove()
	}
	err := rename(s.draft(), s.path)
	s.touched = s.touched || err == nil
	return err
}

func (s *swap) undo() error {
	switch {
	case !s.touched:
		return nil
	case s.oldInfo == nil:
		return s.remove()
	case rename(s.backup(), s.path) == nil:
		return nil
	}
	// What stopped one rename may stop them all.
	return os.WriteFile(s.path, s.old, s.oldInfo.Mode().Perm())
}

func writeNew(path string, data []byte, like fs.FileInfo) error {
	f, err := createLike(path, like)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Sync(), f.Close())
}

// createLike creates a file with the mode of another, which may be nil.
func createLike(path string, like fs.FileInfo) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if like != nil {
		mode = like.Mode().Perm()
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil && like != nil {
		f.Chmod(mode) // the umask has narrowed it; a file system without modes refuses
	}
	return f, err
}
