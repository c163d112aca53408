package cli

import (
	"io"
	"io/fs"
	"os"

	"github.com/insdelgen/insdelgen/internal/outdir"
)

// An output is the file that a command writes.
type output struct {
	file    *os.File // nil for a port that is named
	named   *Port
	drain   func() error  // nil unless it is a port
	regular fs.FileInfo   // nil unless it is a regular file
	draft   *outdir.Draft // nil unless it is to replace one
}

// openOutput opens a draft of a regular file, any other file itself, or for "-" standard output.
func openOutput(name string, baud int, guard *Guard) (out *output, err error) {
	out = new(output)
	out.named, err = guard.portNamed(name, baud)
	if out.named != nil {
		out.drain = out.named.Drain
	}
	if out.named != nil || err != nil {
		return out, err
	}
	switch info, missing := os.Stat(name); {
	case name == "-" || name == "":
		out.file = os.Stdout
	case missing == nil && !info.Mode().IsRegular():
		out.file, err = os.OpenFile(name, os.O_WRONLY|noTakeover, 0)
	default:
		guard.Hold(func() bool {
			out.draft, err = outdir.NewDraft(name)
			if err == nil {
				out.file = out.draft.File
				guard.AtExit(out.draft.Discard)
			}
			return false
		})
	}
	if err != nil {
		return nil, err
	}
	if info, err := out.file.Stat(); err == nil && info.Mode().IsRegular() {
		out.regular = info
		return out, nil
	}
	out.drain, err = guard.adopt(out.file, baud)
	return out, err
}

// written reports whether a regular file has got any bytes.
func (out *output) written() bool {
	at, _ := out.file.Seek(0, io.SeekCurrent)
	return at > 0
}

// commit puts the draft in place of its file, which may be one of the inputs.
func (out *output) commit(inputs []*input) error {
	for _, in := range inputs {
		in.close()
	}
	return out.draft.Commit()
}
