package pool

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A shelf holds the slots of a pool in little memory. Nearly every slot has one version with small counts, and
// takes only a record and a body. Any other is kept whole beside those. Slots are numbered as they come.
type shelf struct {
	payload int
	pages   []page
	count   uint32
	index   []uint32 // an open hash table of slot numbers plus one, by their keys
	whole   map[uint32]*slot
	sources []string // of the places
}

const pageLen = 1 << 10

type page struct {
	records *[pageLen]record
	bodies  []byte
}

// A record has the fields of a slot's first version.
type record struct {
	key                       uint64
	line, order               uint32
	decoded, salvaged, primed uint16
	source                    uint8
	agreed, edits, draw       uint8
	odds                      int8
	kind                      stream.Kind
}

func newShelf(payload int) *shelf {
	return &shelf{payload: payload, index: make([]uint32, pageLen), whole: map[uint32]*slot{}}
}

// keyOf packs a header. A data frame has one slot, whatever its kind.
func keyOf(h stream.Header) uint64 {
	key := uint64(h.Tag)<<40 | uint64(h.Position)<<20 | uint64(h.Spare)<<12 | uint64(h.Size)<<4
	if h.Spare > 0 {
		key |= uint64(h.Kind) << 2
	}
	if h.Later {
		key |= 2
	}
	if h.Former {
		key |= 1
	}
	return key
}

func headerOf(key uint64) stream.Header {
	return stream.Header{
		Tag: uint32(key >> 40), Position: int(key >> 20 & 0xfffff), Spare: int(key >> 12 & 0xff), Size: int(key >> 4 & 0xff),
		Kind: stream.Kind(key >> 2 & 3), Later: key&2 != 0, Former: key&1 != 0,
	}
}

func (s *shelf) record(id uint32) *record { return &s.pages[id/pageLen].records[id%pageLen] }

func (s *shelf) body(id uint32) []byte {
	return s.pages[id/pageLen].bodies[int(id%pageLen)*s.payload:][:s.payload:s.payload]
}

// entry returns the place of a key in the index, which holds 0 if the key is new.
func (s *shelf) entry(key uint64) *uint32 {
	const golden = 0x9e3779b97f4a7c15 // Knuth's multiplicative hash
	at, _ := bits.Mul64((key^key>>29)*golden, uint64(len(s.index)))
	for s.index[at] != 0 && s.record(s.index[at]-1).key != key {
		at = (at + 1) % uint64(len(s.index))
	}
	return &s.index[at]
}

// vote counts a hit. It returns the number of its slot, and the reads that it had to forget.
func (s *shelf) vote(hit locate.Hit) (id uint32, forgotten votes) {
	key, body := keyOf(hit.Header), hit.Frame[:s.payload]
	var one *slot
	if entry := s.entry(key); *entry != 0 {
		id = *entry - 1
		one = s.slot(id)
	} else {
		id, one = s.count, new(slot)
		s.add(key, entry)
		copy(s.body(id), body)
		s.record(id).kind = hit.Header.Kind
	}
	forgotten = one.vote(hit, body, hit.Header.Kind)
	if len(one.versions) > 1 || s.whole[id] != nil || !s.pack(s.record(id), one.versions[0]) {
		s.whole[id] = one
	}
	return id, forgotten
}

func (s *shelf) add(key uint64, entry *uint32) {
	if s.count%pageLen == 0 {
		s.pages = append(s.pages, page{new([pageLen]record), make([]byte, pageLen*s.payload)})
	}
	s.record(s.count).key = key
	s.count++
	*entry = s.count
	if 4*int(s.count) > 3*len(s.index) {
		s.index = make([]uint32, 2*len(s.index))
		for id := range s.count {
			*s.entry(s.record(id).key) = id + 1
		}
	}
}

// pack stores a version in its record, if it fits.
func (s *shelf) pack(r *record, v *version) bool {
	source := slices.Index(s.sources, v.place.Source)
	if source < 0 && len(s.sources) <= math.MaxUint8/2 {
		source, s.sources = len(s.sources), append(s.sources, v.place.Source)
	}
	if source < 0 || max(v.place.Line, v.order) > math.MaxUint32 || v.reads() > math.MaxUint16 ||
		max(v.agreed, int64(v.edits)) > math.MaxUint8 {
		return false
	}
	source *= 2
	if v.place.InBytes {
		source++
	}
	*r = record{
		key: r.key, line: uint32(v.place.Line), order: uint32(v.order), source: uint8(source),
		decoded: uint16(v.decoded), salvaged: uint16(v.salvaged), primed: uint16(v.primed), agreed: uint8(v.agreed),
		edits: uint8(v.edits), draw: v.draw, odds: int8(max(min(v.odds, math.MaxInt8), math.MinInt8)), kind: v.kind,
	}
	return true
}

// slot returns a slot by its number. Only vote may change it.
func (s *shelf) slot(id uint32) *slot {
	if whole := s.whole[id]; whole != nil {
		return whole
	}
	r := s.record(id)
	both := new(struct {
		slot
		version
		list [1]*version
	})
	both.version = version{
		body: s.body(id), kind: r.kind, draw: r.draw, edits: int32(r.edits), odds: int32(r.odds), order: int64(r.order),
		votes: votes{int64(r.decoded), int64(r.salvaged), int64(r.agreed), int64(r.primed)},
		place: text.Place{Source: s.sources[r.source/2], Line: int64(r.line), InBytes: r.source%2 == 1},
	}
	both.list[0], both.versions = &both.version, both.list[:]
	return &both.slot
}

// first returns the payload and the kind of the first version that a slot had.
func (s *shelf) first(id uint32) ([]byte, stream.Kind) {
	payload, _ := stream.Payload(s.body(id), s.record(id).kind)
	return payload, s.record(id).kind
}

// all yields the number and the header of every slot.
func (s *shelf) all() iter.Seq2[uint32, stream.Header] {
	return func(yield func(uint32, stream.Header) bool) {
		for id := uint32(0); id < s.count && yield(id, headerOf(s.record(id).key)); id++ {
		}
	}
}
