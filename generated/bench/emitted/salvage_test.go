package emitted

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/bench/paired"
	"github.com/insdelgen/insdelgen/generated/bench/radio"
	"github.com/insdelgen/insdelgen/generated/dna"
	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// A salvaging codec is an emitted package with its Salvager, on slices.
type salvaging struct {
	codec
	salvage func(msg, received []byte, accept func(msg []byte) bool) error
}

func withSalvage[Message any](c codec, salvage func(*Message, []byte, func(*Message) bool) error) salvaging {
	return salvaging{c, func(msg, received []byte, accept func([]byte) bool) error {
		return salvage((*Message)(unsafe.Pointer(&msg[0])), received, func(offer *Message) bool {
			return accept(unsafe.Slice((*byte)(unsafe.Pointer(offer)), len(msg)))
		})
	}}
}

func salvagers() map[string]salvaging {
	return map[string]salvaging{
		"serial": withSalvage(codecs["serial"], new(serial.Salvager).Salvage),
		"kib":    withSalvage(codecs["kib"], new(kib.Salvager).Salvage),
		"radio":  withSalvage(newCodec(radio.Alphabet, radio.MaxEdits, radio.Encode, radio.Decode), new(radio.Salvager).Salvage),
		"dna":    withSalvage(codecs["dna"], new(dna.Salvager).Salvage),
		"paired": withSalvage(codecs["paired"], new(paired.Salvager).Salvage),
	}
}

// A harm is insertions and deletions, changed symbols, and the length of one hole.
type harm struct{ edits, changes, hole int }

func (h harm) apply(r *rand.Rand, word []byte, alphabet int) []byte {
	word = slices.Clone(word)
	for _, at := range r.Perm(len(word))[:h.changes] {
		word[at] ^= byte(1 + r.IntN(alphabet-1))
	}
	at := r.IntN(len(word) - h.hole + 1)
	return damage.Anywhere(r, slices.Delete(word, at, at+h.hole), h.edits, alphabet)
}

func TestSalvagedShares(t *testing.T) {
	all := salvagers()
	for _, c := range []struct {
		name string
		harm
		least float64
	}{
		{"serial", harm{edits: 4}, 0.97}, {"serial", harm{edits: 2, changes: 2}, 0.94}, {"serial", harm{edits: 5}, 0.90},
		{"kib", harm{edits: 10}, 0.95}, {"kib", harm{edits: 4, changes: 8}, 0.95},
		{"radio", harm{edits: 8}, 0.95}, {"radio", harm{edits: 2, changes: 8}, 0.95},
		{"dna", harm{edits: 4}, 0.95}, {"dna", harm{edits: 2, changes: 1}, 0.95},
		{"serial", harm{hole: 6}, 0.99}, {"kib", harm{hole: 48}, 0.99},
		{"kib", harm{hole: 42}, 0.99}, // two periods, which the marks do not show
		{"kib", harm{2, 2, 30}, 0.95}, {"radio", harm{hole: 200}, 0.99},
		{"paired", harm{edits: 2, changes: 4}, 0.95}, // ten edits, where eight are proved
	} {
		s, r, n, recovered := all[c.name], rand.New(rand.NewPCG(1, 2)), skip.Effort(300, 10000), 0
		for range n {
			sent, got := damage.Word(r, s.messageLen, s.alphabet), make([]byte, s.messageLen)
			if s.salvage(got, c.apply(r, s.encode(sent), s.alphabet), func(msg []byte) bool { return bytes.Equal(msg, sent) }) == nil {
				recovered++
				if !bytes.Equal(got, sent) {
					t.Fatalf("%s stores another message than the one taken", c.name)
				}
			}
		}
		share := float64(recovered) / float64(n)
		t.Logf("%s %+v: %.4f of %d", c.name, c.harm, share, n)
		if share < c.least {
			t.Errorf("that is less than %.2f", c.least)
		}
	}
}

// Messages of few values fit many alignments at once.
func TestSalvageOfDullMessages(t *testing.T) {
	s, r := salvagers()["kib"], rand.New(rand.NewPCG(3, 4))
	for _, pattern := range []string{"\x00", "\xff", "\x00\x01", "the same line again\n"} {
		sent, lost := bytes.Repeat([]byte(pattern), s.messageLen)[:s.messageLen], 0
		for range 50 {
			if s.salvage(make([]byte, len(sent)), harm{6, 6, 0}.apply(r, s.encode(sent), 256), func(msg []byte) bool { return bytes.Equal(msg, sent) }) != nil {
				lost++
			}
		}
		if lost > 2 {
			t.Errorf("%q: %d of 50 are lost", pattern, lost)
		}
	}
}

func TestSalvageDoesNotAllocate(t *testing.T) {
	r, s := rand.New(rand.NewPCG(5, 6)), new(serial.Salvager)
	sent := serial.Message(damage.Word(r, serial.MessageLen, 256))
	for _, h := range []harm{{}, {edits: 4}, {hole: 6}, {9, 9, 0}} {
		word := h.apply(r, codecs["serial"].encode(sent[:]), 256)
		if n := testing.AllocsPerRun(3, func() {
			var msg serial.Message
			var local [2 * serial.CodewordLen]byte
			s.Salvage(&msg, local[:copy(local[:], word)], func(offer *serial.Message) bool { return *offer == sent })
		}); n != 0 {
			t.Errorf("%+v: %g allocations", h, n)
		}
	}
}

// The message carries a CRC-32, as a frame of a stream does.
func TestHopelessWordsGiveNoWrongMessage(t *testing.T) {
	s, r := salvagers()["serial"], rand.New(rand.NewPCG(7, 8))
	hopeless, offers, n := 0, 0, skip.Effort(300, 20000)
	for hopeless < n {
		sent, got := damage.Word(r, s.messageLen, 256), make([]byte, s.messageLen)
		binary.BigEndian.PutUint32(sent, crc32.ChecksumIEEE(sent[4:]))
		offered := 0
		err := s.salvage(got, harm{r.IntN(12), 5 + r.IntN(8), 0}.apply(r, s.encode(sent), 256), func(msg []byte) bool {
			offered++
			return binary.BigEndian.Uint32(msg) == crc32.ChecksumIEEE(msg[4:])
		})
		if err != nil {
			hopeless, offers = hopeless+1, offers+offered
		} else if !bytes.Equal(got, sent) {
			t.Fatalf("a wrong message after %d hopeless words", hopeless)
		}
	}
	// Each offer spends some of the checksum's strength.
	t.Logf("%d offers for %d hopeless words", offers, hopeless)
	if offers > n/2 {
		t.Error("that is too many")
	}
}

// FuzzSalvage damages a codeword, or passes the input as it is, and takes the offer of a given
// number. A Salvager that has worked before must answer as a new one does.
func FuzzSalvage(f *testing.F) {
	names, used := []string{"serial", "dna", "kib", "radio", "paired"}, salvagers()
	for i := range 3 * len(names) {
		f.Add(uint8(i), uint8(i%3), bytes.Repeat([]byte{byte(i), 1, 0xfe, 77}, i))
	}
	f.Fuzz(func(t *testing.T, kind, take uint8, data []byte) {
		name := names[int(kind)%len(names)]
		s, received := used[name], data
		if kind < 200 {
			received = s.encode(damage.Word(rand.New(rand.NewPCG(uint64(kind), 0)), s.messageLen, s.alphabet))
			for step := range slices.Chunk(data[:len(data)&^3], 4) {
				at := (int(step[0])<<8 | int(step[1])) % (len(received) + 1)
				removed, added := [4]int{0, 1, 1, int(step[2] >> 2)}[step[2]&3], [4]int{1, 0, 1, 0}[step[2]&3]
				received = slices.Replace(received, at, min(at+removed, len(received)), step[3:3+added]...)
			}
		}
		before := slices.Clone(received)
		run := func(s salvaging) (offers [][]byte) {
			untouched := bytes.Repeat([]byte{0xa5}, s.messageLen)
			got := slices.Clone(untouched)
			err := s.salvage(got, received, func(msg []byte) bool {
				offers = append(offers, slices.Clone(msg))
				return len(offers) == int(take)
			})
			switch taken := take > 0 && len(offers) >= int(take); {
			case len(offers) > salvage.MaxOffers || !bytes.Equal(received, before):
				t.Fatalf("%d offers, or a changed input", len(offers))
			case taken && (err != nil || len(offers) > int(take) || !bytes.Equal(got, offers[take-1])):
				t.Fatalf("offer %d of %d was taken, and the result is %v, %x", take, len(offers), err, got)
			case !taken && (err == nil || !bytes.Equal(got, untouched)):
				t.Fatalf("no offer was taken, and the result is %v, %x", err, got)
			}
			return offers
		}
		offers, decoded := run(s), make([]byte, s.messageLen)
		if _, err := s.decode(decoded, received); err == nil && (len(offers) == 0 || !bytes.Equal(offers[0], decoded)) {
			t.Error("Decode's message is not the first")
		}
		for i, msg := range offers {
			if int(slices.Max(msg)) >= s.alphabet || slices.ContainsFunc(offers[:i], func(old []byte) bool { return bytes.Equal(old, msg) }) {
				t.Errorf("offer %d is no message, or was made before", i)
			}
		}
		if !slices.EqualFunc(offers, run(salvagers()[name]), bytes.Equal) {
			t.Error("earlier words change the offers")
		}
	})
}
