package locate

import (
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const (
	// A hint counts together with those of its tag that came within so many offers.
	hintOffers = 1 << 16
	// leastOffers stands for the wrong words before a lone hint. With it a frame 0 is believed
	// under every trailer, as a stream reader would.
	leastOffers = 1 << 9
	// maxDoubtedBytes limits the frames that wait for what the judge may learn.
	maxDoubtedBytes = 64 << 20
	doubtBytes      = 96 // beside the frame
)

// A Binary finds the frames of the binary form, in any order and of any number of streams.
type Binary struct {
	link  *link.Link
	judge Judge
	found func(Hit)

	opened  []byte
	offers  int64
	order   int64
	doubted []stream.Found
	hints   map[uint32][]Hit // by tag; the Order of each counts the offers before it
	early   []stream.Found   // of the doubted ones that were taken, those that the finder may come to again
}

// NewBinary returns a search that calls found for each frame.
func NewBinary(l *link.Link, judge Judge, found func(Hit)) *Binary {
	return &Binary{link: l, judge: judge, found: found, opened: make([]byte, l.FrameBytes()), hints: map[uint32][]Hit{}}
}

// Search reads r to its end.
func (b *Binary) Search(ctx context.Context, r io.Reader) error {
	return b.link.Scan(ctx, r, b.wants, func(f stream.Found) error {
		if !slices.ContainsFunc(b.early, func(e stream.Found) bool { return b.same(e, f) }) && b.take(f) {
			b.retry(f)
		}
		return nil
	})
}

// Offers returns how many messages were put before the judge. Each was a chance for a wrong frame.
func (b *Binary) Offers() int64 { return b.offers }

// same reports whether two cuts are of one frame in the input.
func (b *Binary) same(x, y stream.Found) bool {
	return 2*max(x.At-y.At, y.At-x.At) < int64(b.link.WireBytes()) && bytes.Equal(x.Frame, y.Frame)
}

func (b *Binary) open(f stream.Found) (Hit, Verdict) {
	hit := Hit{Edits: f.Edits, Salvaged: f.Salvaged, Place: text.Place{Line: f.At, InBytes: true}}
	switch {
	case f.Vouched:
		hit.Odds = SureOdds
	case f.Salvaged:
		hit.Odds = salvageOdds
	case f.Edits == 0:
		hit.Odds = 1
	}
	var verdict Verdict
	hit.Header, verdict = b.judge.Open(b.opened, f.Frame, hit.Odds)
	return hit, verdict
}

func (b *Binary) wants(f stream.Found) bool {
	b.offers++
	hit, verdict := b.open(f)
	if verdict == Hint && b.learnFrom(hit) {
		b.retry(f)
		_, verdict = b.open(f)
	}
	if verdict == Doubt || verdict == Hint {
		b.doubt(f)
	}
	return verdict == Take
}

// learnFrom reports whether the judge takes more, now that it has seen a hint.
func (b *Binary) learnFrom(hint Hit) bool {
	hint.Order = b.offers
	hints := slices.DeleteFunc(append(b.hints[hint.Header.Tag], hint), func(h Hit) bool { return h.Order <= b.offers-hintOffers })
	b.hints[hint.Header.Tag] = hints
	offers := max(int(b.offers-hints[0].Order), leastOffers)
	return b.judge.Learn(nil, Doubts{hints, offers, offers})
}

// doubt keeps a frame, unless another cut has just given it.
func (b *Binary) doubt(f stream.Found) {
	const recent = 16 // other words may come between two such cuts
	if slices.ContainsFunc(b.doubted[max(len(b.doubted)-recent, 0):], func(d stream.Found) bool { return b.same(d, f) }) {
		return
	}
	if len(b.doubted)*(len(f.Frame)+doubtBytes) > maxDoubtedBytes {
		b.doubted = slices.Delete(b.doubted, 0, len(b.doubted)/2)
	}
	f.Frame = bytes.Clone(f.Frame)
	b.doubted = append(b.doubted, f)
}

// take hands over a frame if the judge takes it, and reports whether the judge then takes more.
func (b *Binary) take(f stream.Found) (learned bool) {
	hit, verdict := b.open(f)
	if verdict != Take {
		return false
	}
	hit.Frame, hit.Order = bytes.Clone(b.opened), b.order
	b.order++
	b.found(hit)
	return b.judge.Learn([]Hit{hit}, Doubts{})
}

// retry goes over the frames in doubt while the judge learns. The finder is at current.
func (b *Binary) retry(current stream.Found) {
	b.early = b.early[:0]
	for learned := true; learned; {
		learned = false
		b.doubted = slices.DeleteFunc(b.doubted, func(f stream.Found) bool {
			if _, verdict := b.open(f); verdict != Take {
				return false
			}
			learned = b.take(f) || learned
			if f.At > current.At-3*int64(b.link.WireBytes()) {
				b.early = append(b.early, f)
			}
			return true
		})
	}
}
