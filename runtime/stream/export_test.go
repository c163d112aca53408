package stream

import "io"

// Sizes shrink a sequencer of format 2 or 3, so that a few frames reach its limits. Zeros change nothing.
type Sizes struct {
	IDBits, PositionBits, Horizon, SpareHorizon int
	Tracks, Candidates                          int
}

func (z Sizes) shrink(s *sequencer2) {
	if z.PositionBits > 0 {
		s.numbering = numbering{z.IDBits, z.PositionBits, int64(z.Horizon), int64(z.SpareHorizon)}
	}
	if z.Tracks > 0 {
		s.tracks, s.candidates = make([]track, 0, z.Tracks), s.candidates[:z.Candidates]
	}
}

// A Driver gives a sequencer frames without a finder.
type Driver struct {
	sequencer sequencer
	ledger    ledger
	frame     opened
	tell      func(Report)
}

// A Report is a report in the words of Read's errors.
type Report struct {
	Payload               []byte
	Lost                  int64
	End, Mismatch, CutOff bool
}

// NewDriver returns a driver for frames that take frameLen bytes of input.
func NewDriver(format Format, frameBytes, frameLen int, sizes Sizes, tell func(Report)) *Driver {
	d := &Driver{ledger: ledger{open: true, frameLen: int64(frameLen), margin: int64(frameLen/2 + 1)}, tell: tell}
	d.sequencer = format.newSequencer(&d.ledger, frameBytes)
	if s, ok := d.sequencer.(*sequencer2); ok {
		sizes.shrink(s)
	}
	return d
}

// Arrive offers a frame, and lets the sequencer take it if it wants to.
func (d *Driver) Arrive(h Header, body []byte, at int64) {
	d.frame = opened{header: h, body: append(d.frame.body[:0], body...), at: at}
	if s, ok := d.sequencer.(*sequencer2); ok {
		d.frame.digest = s.framing.hash(body)
	}
	if d.sequencer.offer(&d.frame) != refused {
		d.sequencer.take(&d.frame)
		d.drain()
	}
}

// Pause does what a Reader does when no more input is at hand.
func (d *Driver) Pause() {
	for d.sequencer.hesitates() {
		d.sequencer.pause()
		d.drain()
	}
}

// End does what a Reader does at io.EOF.
func (d *Driver) End(at int64) {
	d.sequencer.pause()
	d.sequencer.end(at)
	d.drain()
}

func (d *Driver) drain() {
	for r := d.sequencer.next(); r.outcome != nothing; r = d.sequencer.next() {
		d.tell(Report{r.payload, r.lost, r.outcome == ended, r.outcome == mismatched, r.outcome >= cutOff})
	}
}

// A Belief is what a sequencer would make of a word.
type Belief struct {
	Opens, Spare              bool
	Member, Repeat, Opener    bool
	BearsOut, Held, HeldFirst bool
}

// A spy is a gate that keeps wrong words from a sequencer, and asks what it would make of them.
type spy struct {
	*sequencer2
	own     unsealer
	isTrue  func(sealed []byte) bool
	observe func(sealed []byte, b Belief)
}

// unseal also drops the bits of a tag and a position that the sequencer has been shrunk by.
func (s *spy) unseal(f *opened, sealed, room []byte) bool {
	ok := s.own.unseal(f, sealed, room)
	f.header.Tag = lowBits(f.header.Tag, s.idBits)
	f.header.Position = int(lowBits(uint32(f.header.Position), s.positionBits))
	if s.isTrue(sealed) {
		return ok
	}
	var b Belief
	if ok {
		standing := s.classify(f).standing
		witness, _ := s.witness(f)
		b = Belief{
			Opens: true, Spare: f.header.Spare > 0, BearsOut: witness != nil,
			Member: standing == member, Repeat: standing == repeat, Opener: standing == opener && s.credible(f, standing),
			Held: f.header.Size <= s.framing.Spare, HeldFirst: f.header.Size <= s.framing.Spare &&
				s.worth(&candidate{opened: *f, held: true}) == 3,
		}
	}
	s.observe(sealed, b)
	return false
}

// NewSpiedReader returns a Reader that shows observe each wrong word that its finder comes upon.
func NewSpiedReader(link Link, src io.Reader, sizes Sizes, isTrue func([]byte) bool, observe func([]byte, Belief)) *Reader {
	r := NewReader(link, src)
	s := r.sequencer.(*sequencer2)
	sizes.shrink(s)
	r.finder.unsealers = []unsealer{&spy{s, r.finder.unsealers[0], isTrue, observe}}
	return r
}

// Digest3 returns the digest of format 3 for settings of zero.
func Digest3(body []byte) uint64 {
	d := CRCs{}.of(0, body)
	return uint64(d.a)<<32 | uint64(d.b)
}

// CRCsBySteps continues both CRCs as a small target does.
func CRCsBySteps(from uint32, data []byte) (ieee, castagnoli uint32) {
	return crcBySteps(ieeeSteps, from, data), crcBySteps(castagnoliSteps, from, data)
}
