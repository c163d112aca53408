package stream

import "math/bits"

// A Salvager looks for a frame with more damage than its code is proved to repair.
type Salvager interface {
	// SalvageFrame offers accept the likeliest frames whose word starts in input between first and
	// last. If one is taken, it lay in input[start:end]; what has not yet arrived counts as erased.
	// If none is, and end is not 0, a damaged word seems to lie there.
	SalvageFrame(frame, input []byte, first, likely, last int, thorough bool,
		accept func(frame []byte) bool) (start, end, edits int, ok bool)
}

// Salvage is the part of a Link that decides where and when to salvage.
type Salvage interface{ newRescuer(f *finder) rescuer }

// A rescuer is asked only about input in which every cut has been tried.
type rescuer interface {
	// rescue reports whether it can salvage a frame from the starts up to last and the input up to to,
	// and makes the first one best. If final is set, a frame follows those, so it is no use to wait for more.
	rescue(last, to int, final bool) bool
	// restart tells that a frame was taken.
	restart(salvaged bool)
}

// SalvageWith returns the Salvage that uses s.
func SalvageWith(s Salvager) Salvage { return salvageWith{s} }

type salvageWith struct{ salvager Salvager }

func (s salvageWith) newRescuer(f *finder) rescuer {
	r := &rescueSearch{
		finder: f, salvager: s.salvager, offer: make([]byte, f.link.FrameBytes()), whole: f.length + 2*f.slack + 8*f.link.span(),
	}
	r.wideFront = make([]int32, 6*f.slack+3)
	r.accept = func(frame []byte) bool {
		copy(f.trial.sealed, frame)
		return f.passes(r.guess, r.guess+f.length, 0, true)
	}
	sync := f.link.Sync.word(&f.link)
	r.mark = sync[max(len(sync)-markBits/f.link.SymbolBits*f.link.span(), 0):]
	r.rare = len(r.mark)/f.link.span()*f.link.SymbolBits >= bits.Len(uint(f.stride))+12
	f.history += f.stride + r.whole
	r.restart(false)
	return r
}
