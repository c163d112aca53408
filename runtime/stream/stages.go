package stream

// An opened frame is what passes from a finder to a sequencer.
type opened struct {
	header Header
	digest digest // from format 2 on
	body   []byte // in format 1, the payload

	at       int64 // the byte of the input at which it starts
	edits    int
	salvaged bool // a Salvager found it,
	beyond   bool // and it has more damage than the budget
	vouched  bool // its code's parity speaks for it; see Link.Vouches
}

// An unsealer opens the frames of one format.
type unsealer interface {
	// unseal fills in what a decoded frame holds, and may keep the body in room. It returns
	// false if no writer could have made that frame.
	unseal(f *opened, sealed, room []byte) bool
}

// A gate tells a finder which frames to move past.
type gate interface {
	// offer is shown each frame that opens, and not always in the order of the input. Even if
	// it wants the frame, the finder may go on to find an earlier one, and offer this one again.
	offer(f *opened) answer
}

// An answer is a gate's yes or no.
type answer uint8

const (
	refused answer = iota // it is not believed, and consumes no input
	wanted
	awaited // it is wanted, and no frame that is still of use can have been sent before it
)

// A sequencer puts frames in order. It knows identities, numbers and groups, and no symbols.
// After take, pause or end, next must be called until it has nothing to report.
type sequencer interface {
	gate
	// take is given a frame that offer wanted. That stays as it is until next has nothing to report.
	take(f *opened)
	// hesitates reports whether a decision is put off while more input is at hand.
	hesitates() bool
	// pause tells that no more is at hand.
	pause()
	// end tells, after pause, that the input has ended at a byte. More may yet come.
	end(at int64)
	next() report
}

// A report is what a sequencer has to tell.
type report struct {
	outcome outcome
	payload []byte // valid until the next report is asked for
	number  int64  // of the frame, or of the first that is missing from a stream that is cut off
	lost    int64  // frames missing just before it
	lap     int64  // as in LostError
	at      int64
}

// An outcome is the kind of a report.
type outcome uint8

const (
	nothing    outcome = iota
	delivered          // a frame, with more to come
	ended              // a last frame
	mismatched         // a last frame, after which the check of the whole stream fails
	cutOff             // no frame: the end of the stream is missing, and another has begun
	inputEnded         // no frame: the end of the stream is missing, and the input has ended
)

// A ledger holds the counts of a sequencer, and how much of the input its frames account for.
type ledger struct {
	stats Stats
	open  bool // the end of the input would cut a stream off

	// In bytes of the input.
	frameLen int64
	margin   int64 // so much that no frame accounts for is taken for the wreck of one
	boundary int64 // the frames so far account for the input up to here
	endAt    int64 // where it has ended,
	ending   bool  // if that is yet to be dealt with
}

// count adds the repairs of a frame to the stats.
func (l *ledger) count(f *opened) {
	l.stats.Edits += int64(f.edits)
	if f.beyond {
		l.stats.Salvaged++
	}
}

// explain accounts for the input up to the end of so many frames, of which f is the first.
func (l *ledger) explain(f *opened, frames int) {
	l.boundary = max(l.boundary, f.at+int64(frames)*l.frameLen)
}

// strays reports whether a frame may have been wrecked between the latest one and a byte.
func (l *ledger) strays(at int64) bool { return at-l.boundary > l.margin }

func (l *ledger) end(at int64) { l.endAt, l.ending = at, true }

// deliver counts the frame of a report, and returns the report.
func (l *ledger) deliver(r report) report {
	l.open = r.outcome == delivered
	l.stats.Frames++
	l.stats.Lost += r.lost
	return r
}

// cutOff returns the report that a stream lacks the frames from due on.
func (l *ledger) cutOff(due, at int64) report {
	l.open = false
	return report{outcome: cutOff, number: due, at: at}
}

// finish deals with the end of the input, at which the frame numbered due is missing.
func (l *ledger) finish(due int64) report {
	l.ending = false
	if !l.open && !l.strays(l.endAt) {
		return report{}
	}
	l.open, l.boundary = false, l.endAt
	return report{outcome: inputEnded, number: due, at: l.endAt}
}
