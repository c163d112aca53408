package stream

import "io"

// A Found is a sealed frame that a piece of the input decodes to.
type Found struct {
	Frame    []byte // valid until the call returns
	At       int64  // the byte of the input at which it starts
	Edits    int
	Salvaged bool
	Vouched  bool // as Link.Vouches says
}

// Scan is the finder of a Reader alone, for a caller that puts the frames in order itself. It
// shows wants each message that a piece of src decodes to, and calls take, in the order of the
// input, for those that it then moves past. It returns the first error of src or take, or nil at io.EOF.
func Scan(link Link, src io.Reader, wants func(Found) bool, take func(Found) error) error {
	var f finder
	f.prepare(link, src, []unsealer{leftSealed{}}, gateFunc(wants))
	for {
		frame, err := f.next(true)
		if frame != nil {
			err = take(frame.found())
		} else if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (f *opened) found() Found { return Found{f.body, f.at, f.edits, f.beyond, f.vouched} }

// leftSealed passes every frame on as it is.
type leftSealed struct{}

func (leftSealed) unseal(f *opened, sealed, _ []byte) bool {
	f.body = sealed
	return true
}

type gateFunc func(Found) bool

func (wants gateFunc) offer(f *opened) answer {
	if wants(f.found()) {
		return awaited
	}
	return refused
}

// ReadsFormer reports whether the stream that r has read last is of format 2, under Format2.Former.
func ReadsFormer(r *Reader) bool {
	s, ok := r.sequencer.(*sequencer2)
	return ok && len(s.tracks) > 0 && s.tracks[0].former
}
