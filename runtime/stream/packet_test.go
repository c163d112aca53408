package stream_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// packetNoise is the whitening as the page on formats gives it.
func packetNoise(trailer uint32, n int) (noise []byte) {
	murmur := func(x uint32) uint32 {
		x = (x ^ x>>16) * 0x85ebca6b
		x = (x ^ x>>13) * 0xc2b2ae35
		return x ^ x>>16
	}
	x := murmur(murmur(trailer))
	key := murmur(x + trailer + 1)
	for len(noise) < n {
		x += 0x9e3779b9
		y := (x ^ x>>16 ^ key) * 0x85ebca6b
		noise = binary.LittleEndian.AppendUint32(noise, y^y>>16)
	}
	return noise[:n]
}

// packetResidue returns how the CRC of a frame's body differs from its trailer.
func packetResidue(frame []byte) (body []byte, residue uint32) {
	trailer := binary.BigEndian.Uint32(frame[len(frame)-4:])
	body = packetNoise(trailer, len(frame)-4)
	for i := range body {
		body[i] ^= frame[i]
	}
	return body, crc32.ChecksumIEEE(body) ^ trailer
}

func sealedPacket(packet []byte, room int) []byte {
	frame := make([]byte, room+stream.PacketTrailer)
	stream.SealPacket(frame, copy(frame, packet))
	return frame
}

func TestPacketsAreAsSpecified(t *testing.T) {
	page, err := os.ReadFile("../../docs/reference/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, packet := range []string{"", "hello", "12345678"} {
		frame := sealedPacket([]byte(packet), 8)
		want, wantResidue := []byte((packet + "\x80" + strings.Repeat("\x00", 8))[:8]), uint32(math.MaxUint32)
		if len(packet) == 8 {
			wantResidue = 0
		}
		if body, residue := packetResidue(frame); !bytes.Equal(body, want) || residue != wantResidue {
			t.Errorf("%q has the body %x and the residue %x", packet, body, residue)
		}
		if !bytes.Contains(page, []byte(hex.EncodeToString(frame))) {
			t.Errorf("the page lacks the frame %x of %q", frame, packet)
		}
	}
}

// A chance of 2⁻³² cannot be counted. So this counts the wrong words that pass each half of the CRC, and
// checks that OpenPacket takes just those that pass both. The words are what a wrong decoding leaves: a
// few wrong bytes, or a piece that has slipped, in packets with little entropy.
func TestWrongPacketsPassAsOftenAsStated(t *testing.T) {
	r, trials := rand.New(rand.NewPCG(1, 1)), skip.Effort(1<<21, 1<<26)
	var low, high int
	room := make([]byte, 24)
	for range trials {
		packet := make([]byte, r.IntN(25))
		copy(packet, binary.BigEndian.AppendUint32(nil, r.Uint32()))
		sent := sealedPacket(packet, 24)
		wrong := slices.Clone(sent)
		if at := r.IntN(len(sent) - 1); r.IntN(2) == 0 {
			copy(wrong[at:], sent[at+1:])
		} else {
			for range 1 + r.IntN(6) {
				wrong[r.IntN(len(wrong))] ^= 1 << r.IntN(8)
			}
		}
		if bytes.Equal(wrong, sent) {
			continue
		}
		_, residue := packetResidue(wrong)
		if uint16(residue) == 0 {
			low++
		}
		if residue>>16 == 0 {
			high++
		}
		if _, ok := stream.OpenPacket(room, wrong); ok && residue != 0 && residue != math.MaxUint32 {
			t.Fatalf("%x opens with the residue %x", wrong, residue)
		}
	}
	allowed := float64(trials) / (1 << 16)
	t.Logf("of %d wrong words, %d and %d pass a half of the CRC; chance gives %.0f", trials, low, high, allowed)
	if float64(max(low, high)) > allowed+4*math.Sqrt(allowed) {
		t.Error("that is too many")
	}
}
