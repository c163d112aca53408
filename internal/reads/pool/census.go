package pool

import (
	"cmp"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A trailer of format 2 or 3 has no checksum of its own: a wrong word opens to a random header,
// and only a header that fits a known stream is worth anything. So the census first learns
// which streams there are, and then takes the headers that those can have.
const (
	// checkBits is the strength that the census aims at: the numbers that it takes are so few
	// that a wrong word fits a stream once in 2^checkBits, if the trailer is long enough.
	checkBits = 24
	// The numbers taken are at first from minLimit to maxLimit. They double as a stream fills them.
	minLimit, maxLimit = 1 << 12, 1 << 27
	// nearBits allows for a damaged codeword being likelier than a random word to be another.
	nearBits = 5
	// beliefBits is the evidence for a new stream, beyond what chance would give.
	beliefBits = 10
	// formerBits is how much more a stream of the format before needs, since it is a second guess.
	formerBits = 2
)

// An identity names a stream.
type identity struct {
	id     uint32
	former bool // as in stream.Header
}

func identityOf(h stream.Header) identity { return identity{h.Tag, h.Former} }

// A known is a stream that the census believes in.
type known struct {
	identity
	rank, limit int64
	// The evidence for frames in the lower and the upper half of the numbers.
	lower, upper int64
}

// A census knows the streams of a pool. It is the locate.Judge of formats 2 and 3.
type census struct {
	framing stream.Framing
	streams []*known // in the order of their ranks
	widest  int64    // of their limits
	formers bool     // some are of format 2, under a lock of format 3
}

// rank orders identities so that each lap of a stream has the tag that follows that of the lap before.
func (c *census) rank(i identity) int64 {
	rank := c.framing.Number(0, stream.Header{Tag: i.id})
	if i.former {
		rank++ // the positions leave room
	}
	return rank
}

// search returns where an identity is among the streams, or would be.
func (c *census) search(i identity) (index int, found bool) {
	return slices.BinarySearchFunc(c.streams, c.rank(i), func(k *known, rank int64) int { return cmp.Compare(k.rank, rank) })
}

// limit returns how many numbers may have so many roles each.
func (c *census) limit(roles int) int64 { return 1 << (8*c.framing.Trailer - checkBits) / int64(roles) }

// believe reports whether a stream is new.
func (c *census) believe(i identity) bool {
	at, found := c.search(i)
	if !found {
		k := &known{identity: i, rank: c.rank(i), limit: min(max(c.limit(3+2*c.framing.Spare), minLimit), maxLimit)}
		c.streams, c.widest = slices.Insert(c.streams, at, k), max(c.widest, k.limit)
		c.formers = c.formers || i.former
	}
	return !found
}

// regular reports whether a spare frame's group is one of a stream that was never flushed.
func (c *census) regular(h stream.Header, number int64) bool {
	return int64(h.Size) == number%int64(c.framing.Group)+1 && (h.Size == c.framing.Group || h.Kind == stream.Last)
}

// fits returns the number of a frame in a stream, if it can be one of its frames.
func (c *census) fits(k *known, h stream.Header, odds int) (number int64, ok bool) {
	number = c.framing.Number(k.id, h)
	switch {
	case number >= k.limit || h.Former != k.former:
		return 0, false
	case h.Spare == 0:
		return number, h.Later == (number != int64(h.Position))
	}
	return number, c.regular(h, number) ||
		int64(h.Size) <= number+1 && (odds >= locate.SureOdds || number < c.limit(3*c.framing.Group*c.framing.Spare))
}

// owner returns the stream in which a frame has the least number, or nil. It goes back from the
// frame's tag through the streams, in each of which the frame has a higher number.
func (c *census) owner(h stream.Header, odds int) (*known, int64) {
	at, found := c.search(identityOf(h))
	if !found {
		at--
	}
	for range c.streams {
		k := c.streams[(at+len(c.streams))%len(c.streams)]
		if number, ok := c.fits(k, h, odds); ok {
			return k, number
		}
		if c.framing.Number(k.id, h) >= c.widest {
			break
		}
		at--
	}
	return nil, 0
}

// Open implements locate.Judge. Under format 3 it tries format 2 as well.
func (c *census) Open(opened, message []byte, odds int) (stream.Header, locate.Verdict) {
	h, verdict := c.openAs(false, opened, message, odds)
	// Once a stream is known and none of format 2 is, only a word that the code speaks for can bring one to light.
	if verdict == locate.Take || !c.framing.HasFormer() || len(c.streams) > 0 && !c.formers && odds <= 0 {
		return h, verdict
	}
	// The body is the same in both formats.
	if other, better := c.openAs(true, opened, message, odds); better > verdict {
		return other, better
	}
	return h, verdict
}

// openAs judges a message under one format. The tag of a frame in the first lap is its stream's identity.
func (c *census) openAs(former bool, opened, message []byte, odds int) (stream.Header, locate.Verdict) {
	copy(opened, message)
	h, ok := c.framing.Of(stream.Header{Former: former}).Open(opened)
	h.Former = former
	if ok && h.Spare == 0 {
		_, ok = stream.Payload(opened[:len(opened)-c.framing.Overhead()], h.Kind)
	}
	if !ok {
		return h, locate.Refuse
	}
	if k, _ := c.owner(h, odds); k != nil {
		return h, locate.Take
	}
	if h.Spare == 0 && !h.Later || h.Spare > 0 && h.Size == h.Position+1 && c.regular(h, int64(h.Position)) {
		return h, locate.Hint
	}
	return h, locate.Doubt
}

// Learn implements locate.Judge.
func (c *census) Learn(taken []locate.Hit, doubts locate.Doubts) bool {
	grown, found := c.grow(taken), c.discover(doubts)
	return grown || found
}

// grow doubles the limit of each stream that has more frames near it than chance would give.
func (c *census) grow(taken []locate.Hit) (grown bool) {
	const sure = 8 // the weight of a frame that the code speaks for at all
	var touched []*known
	for _, hit := range taken {
		k, number := c.owner(hit.Header, hit.Odds)
		weight := int64(1)
		if hit.Odds > 0 {
			weight = sure
		}
		if k == nil || hit.Header.Spare > 0 {
			continue
		} else if 2*number < k.limit {
			k.lower += weight
		} else {
			k.upper += weight
			touched = append(touched, k)
		}
	}
	for _, k := range touched {
		if k.upper >= max(3*sure, k.lower/16) && k.limit < maxLimit {
			k.limit, k.lower, k.upper, grown = 2*k.limit, k.lower+k.upper, 0, true
			c.widest = max(c.widest, k.limit)
		}
	}
	return grown
}

// discover believes in each identity whose hints are too good to be chance. Copies of a
// strand make the same mistakes, so each header counts once.
func (c *census) discover(doubts locate.Doubts) (found bool) {
	best := map[stream.Header]float64{}
	for _, hit := range doubts.Hints {
		// The bits of the trailer, less those of the wrong words that were as good as this one, of
		// the headers with its tag and no later position, and two for choosing that bound.
		h, roles, chances := hit.Header, 3, math.Log2(float64(doubts.Offers))
		if h.Spare > 0 {
			roles *= c.framing.Spare
		}
		if hit.Odds >= locate.SureOdds {
			chances = math.Log2(float64(doubts.Words)) + float64(nearBits-hit.Odds)
		}
		if h.Former {
			chances += formerBits
		}
		best[h] = max(best[h], float64(8*c.framing.Trailer-2)-chances-math.Log2(float64(roles)*float64(h.Position+1)))
	}
	evidence := map[identity]int{}
	for h, bits := range best {
		evidence[identityOf(h)] += int(bits)
	}
	for i, bits := range evidence {
		if bits >= c.framing.IDBits()+beliefBits && c.believe(i) {
			found = true
		}
	}
	return found
}
