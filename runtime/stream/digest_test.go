package stream_test

import (
	"hash/crc32"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

func TestTheCRCsAreThePublishedOnes(t *testing.T) {
	if ieee, castagnoli := stream.CRCsBySteps(0, []byte("123456789")); ieee != 0xcbf43926 || castagnoli != 0xe3069283 {
		t.Errorf("the check values are %08x and %08x", ieee, castagnoli)
	}
	r, table := rand.New(rand.NewPCG(1, 1)), crc32.MakeTable(crc32.Castagnoli)
	for n := range 300 {
		data := randomBytes(r, n)
		want := uint64(crc32.Update(3, crc32.IEEETable, data))<<32 | uint64(crc32.Update(3, table, data))
		ieee, castagnoli := stream.CRCsBySteps(3, data)
		if stream.Digest3(data) != want || uint64(ieee)<<32|uint64(castagnoli) != want {
			t.Fatalf("%d bytes give another digest", n)
		}
	}
}

// flips returns what each bit of a body does to a digest. Both CRCs take a byte's low bit first.
func flips(size int, digest func([]byte) uint64) []uint64 {
	body, all := make([]byte, size), make([]uint64, 8*size)
	zero := digest(body)
	for i := range all {
		body[i/8] = 1 << (i % 8)
		all[i], body[i/8] = digest(body)^zero, 0
	}
	return all
}

// A set of differences answers most questions from a bitmap.
type differences struct {
	bitmap []uint64
	all    map[uint64]bool
}

func newDifferences() differences { return differences{make([]uint64, 1<<20), map[uint64]bool{}} }

func (d differences) add(x uint64) {
	d.bitmap[x>>44] |= 1 << (x % 64)
	d.all[x] = true
}

func (d differences) has(x uint64) bool { return d.bitmap[x>>44]>>(x%64)&1 != 0 && d.all[x] }

// A difference that a CRC misses is missed wherever it stands, so it may be taken to start at bit 0.
func missesFourBits(flip []uint64) bool {
	earlier := newDifferences()
	earlier.add(0) // for two bits
	for j := 1; j < len(flip); j++ {
		for _, last := range flip[j+1:] {
			if earlier.has(flip[0] ^ flip[j] ^ last) {
				return true
			}
		}
		if flip[j] == flip[0] {
			return true
		}
		earlier.add(flip[j])
	}
	return false
}

func missesSixBits(flip []uint64) bool {
	earlier := newDifferences()
	for k := 1; k < len(flip); k++ {
		for l := k + 1; l < len(flip); l++ {
			for _, last := range flip[l+1:] {
				if earlier.has(flip[k] ^ flip[l] ^ last) {
					return true
				}
			}
		}
		for _, second := range flip[1:k] {
			earlier.add(flip[0] ^ second ^ flip[k])
		}
	}
	return false
}

// This computes what docs/reference/formats.md says of the differences that the digest of format 3 never misses.
func TestWhatTheDigestCannotMiss(t *testing.T) {
	flip := flips(skip.Effort(512, 4096), stream.Digest3)
	// An odd number of bits: each changes an odd number of the bits of the CRC-32C.
	if i := slices.IndexFunc(flip, func(x uint64) bool { return bits.OnesCount32(uint32(x))%2 == 0 }); i >= 0 {
		t.Errorf("bit %d keeps the parity", i)
	}
	// A burst of 64 bits: what they do is independent.
	var basis []uint64
	for _, x := range flip[:64] {
		for _, b := range basis {
			x = min(x, x^b)
		}
		if x == 0 {
			t.Fatal("a burst of 64 bits is missed")
		}
		basis = append(basis, x)
	}
	if missesFourBits(flip) || missesSixBits(flip[:8*skip.Effort(48, 256)]) {
		t.Error("a difference of four or six bits is missed")
	}
	// CRC-32 alone is known to miss four bits from 3,007 on, and six from 204.
	alone := flips(400, func(b []byte) uint64 { return stream.Digest3(b) >> 32 << 32 })
	if missesFourBits(alone[:3006]) || !missesFourBits(alone[:3007]) ||
		missesSixBits(alone[:203]) || !missesSixBits(alone[:204]) {
		t.Error("the search does not find what is known")
	}
}

// Format 2 misses this difference about once in 2⁷.
func TestSevenBitsPassOnlyFormat2(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, f := range []stream.Framing{{Trailer: 7}, {Trailer: 7, Digest: stream.CRCs{}}} {
		passed := 0
		for range 20_000 {
			frame, h := randomBytes(r, 31), f.Header(r.Uint32(), r.Int64N(1000), stream.Full)
			f.Seal(frame, h)
			for _, bit := range []int{14, 15, 20, 23, 26, 29, 78} {
				frame[bit/8] ^= 1 << (bit % 8)
			}
			if got, ok := f.Open(frame); ok && got == h {
				passed++
			}
		}
		if (passed > 0) != (f.Digest == nil) {
			t.Errorf("%+v: %d pass", f, passed)
		}
	}
}
