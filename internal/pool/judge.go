package pool

import (
	"maps"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/internal/locate"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A trailer of format 2 has no checksum of its own: a wrong word opens to a random header,
// and only a header that fits a known stream is worth anything. So the judge first learns
// which streams there are, and then takes the headers that those can have.
const (
	// checkBits is the strength that the judge aims at: the numbers that it takes are so few
	// that a wrong word fits a stream once in 2^checkBits, if the trailer is long enough.
	checkBits = 24
	// The numbers taken are at first from minLimit to maxLimit. They double as a stream fills them.
	minLimit, maxLimit = 1 << 12, 1 << 27
	// nearBits allows for a damaged codeword being likelier than a random word to be another.
	nearBits = 5
	// beliefBits is the evidence for a new stream, beyond what chance would give.
	beliefBits = 10
	maxStreams = 1024
)

// A known is a stream that the judge believes in.
type known struct {
	id    uint32
	limit int64
	// The evidence for frames in the lower and the upper half of the numbers.
	lower, upper int64
}

// A judge is the locate.Judge of format 2.
type judge struct {
	framing stream.Framing
	streams []*known
}

// limit returns how many numbers may have so many roles each.
func (j *judge) limit(roles int) int64 { return 1 << (8*j.framing.Trailer - checkBits) / int64(roles) }

func (j *judge) believe(id uint32) {
	j.streams = append(j.streams, &known{id: id, limit: min(max(j.limit(3+2*j.framing.Spare), minLimit), maxLimit)})
}

// regular reports whether a spare frame's group is one of a stream that was never flushed.
func (j *judge) regular(h stream.Header, number int64) bool {
	return int64(h.Size) == number%int64(j.framing.Group)+1 && (h.Size == j.framing.Group || h.Kind == stream.Last)
}

// fits returns the number of a frame in a stream, if it can be one of its frames.
func (j *judge) fits(k *known, h stream.Header, odds int) (number int64, ok bool) {
	number = j.framing.Number(k.id, h)
	switch {
	case number >= k.limit:
		return 0, false
	case h.Spare == 0:
		return number, h.Later == (number != int64(h.Position))
	}
	return number, j.regular(h, number) ||
		int64(h.Size) <= number+1 && (odds >= locate.SureOdds || number < j.limit(3*j.framing.Group*j.framing.Spare))
}

// owner returns the stream in which a frame has the least number, or nil.
func (j *judge) owner(h stream.Header, odds int) (owner *known, number int64) {
	for _, k := range j.streams {
		if n, ok := j.fits(k, h, odds); ok && (owner == nil || n < number) {
			owner, number = k, n
		}
	}
	return owner, number
}

// Open implements locate.Judge. The tag of a frame in the first lap is its stream's identity.
func (j *judge) Open(frame []byte, odds int) (stream.Header, locate.Verdict) {
	h, ok := j.framing.Open(frame)
	if ok && h.Spare == 0 {
		_, ok = stream.Payload(frame[:len(frame)-j.framing.Trailer], h.Kind)
	}
	if !ok {
		return h, locate.Refuse
	} else if k, _ := j.owner(h, odds); k != nil {
		return h, locate.Take
	} else if h.Spare == 0 && !h.Later || h.Spare > 0 && h.Size == h.Position+1 && j.regular(h, int64(h.Position)) {
		return h, locate.Hint
	}
	return h, locate.Doubt
}

// Learn implements locate.Judge.
func (j *judge) Learn(taken []locate.Hit, doubts locate.Doubts) bool {
	grown, found := j.grow(taken), j.discover(doubts)
	return grown || found
}

// grow doubles the limit of each stream that has more frames near it than chance would give.
func (j *judge) grow(taken []locate.Hit) (grown bool) {
	const sure = 8 // the weight of a frame that the code speaks for at all
	for _, hit := range taken {
		k, number := j.owner(hit.Header, hit.Odds)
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
		}
	}
	for _, k := range j.streams {
		if k.upper >= max(3*sure, k.lower/16) && k.limit < maxLimit {
			k.limit, k.lower, k.upper, grown = 2*k.limit, k.lower+k.upper, 0, true
		}
	}
	return grown
}

// discover believes in each identity whose hints are too good to be chance. Copies of a
// strand make the same mistakes, so each header counts once.
func (j *judge) discover(doubts locate.Doubts) (found bool) {
	best := map[stream.Header]float64{}
	for _, hit := range doubts.Hints {
		// The bits of the trailer, less those of the wrong words that were as good as this one, of
		// the headers with its tag and no later position, and two for choosing that bound.
		h, roles, chances := hit.Header, 3, math.Log2(float64(doubts.Offers))
		if h.Spare > 0 {
			roles *= j.framing.Spare
		}
		if hit.Odds >= locate.SureOdds {
			chances = math.Log2(float64(doubts.Words)) + float64(nearBits-hit.Odds)
		}
		best[h] = max(best[h], float64(8*j.framing.Trailer-2)-chances-math.Log2(float64(roles)*float64(h.Position+1)))
	}
	evidence := map[uint32]int{}
	for h, bits := range best {
		evidence[h.Tag] += int(bits)
	}
	for _, id := range slices.Sorted(maps.Keys(evidence)) {
		isNew := !slices.ContainsFunc(j.streams, func(k *known) bool { return k.id == id })
		if evidence[id] >= j.framing.IDBits()+beliefBits && isNew && len(j.streams) < maxStreams {
			j.believe(id)
			found = true
		}
	}
	return found
}
