package stream

import "math/bits"

// A Framing holds the settings of formats 2 and 3. A frame is a body and a trailer. The trailer
// has a tag, which comes from the stream's identity, and a place: a position and a role.
// It is enciphered under the digest of the body, so a damaged frame opens to a random header,
// and every bit that the reader can predict serves as a check.
type Framing struct {
	Trailer      int // in bytes, from 4 to 7
	Group, Spare int // both zero, or at most 255 together

	Digest Digest // nil in format 2, and CRCs in format 3
	// Redraw, in format 3, puts one more byte after the trailer. It is no part of the stream: each
	// of its values seals the same body differently, so that a writer can choose among codewords.
	Redraw bool
}

// Overhead returns the bytes of a frame that are not body.
func (f Framing) Overhead() int {
	if f.Redraw {
		return f.Trailer + 1
	}
	return f.Trailer
}

// HasFormer reports whether f is of format 3, and format 2 has frames of the same shape.
func (f Framing) HasFormer() bool { return f.Digest != nil && !f.Redraw }

// Of returns the framing under which a header was opened.
func (f Framing) Of(h Header) Framing {
	if h.Former {
		f.Digest = nil
	}
	return f
}

// A Kind tells how much of a data frame's body is payload.
type Kind uint8

// The kinds of data frames.
const (
	Full Kind = iota
	Short
	Last
)

// Each kind has a role in the first lap, one in later laps, and one for each spare frame of
// each size of group.
const (
	kinds          = 3
	firstSpareRole = 2 * kinds
)

// lapStep is added to the tag each time the positions run out. It is odd and large, so that
// streams which a counter identifies stay apart.
const (
	lapStep        = 0x9e3779
	lapStepInverse = 0xb382c9 // modulo 2²⁴
)

// A Header is what the trailer of a frame says. A spare frame has the position and the kind
// of the final data frame of its group.
type Header struct {
	Tag      uint32
	Position int
	Later    bool // a data frame that is past the first lap
	Kind     Kind
	Spare    int // 0 in a data frame; a group's spare frames count from 1
	Size     int // of a spare frame's group, in data frames
	// Former is set by a reader of format 3 for a frame that it has opened under format 2.
	Former bool
}

// IDBits returns the size of an identity, and of a tag.
func (f Framing) IDBits() int { return (f.Trailer - 1) / 2 * 8 }

// RoleBits returns the size of a role.
func (f Framing) RoleBits() int {
	return max(f.placeBits()/2, bits.Len(uint(firstSpareRole-1+kinds*f.Group*f.Spare)))
}

// PositionBits returns the size of a position. A lap has a frame at each position.
func (f Framing) PositionBits() int { return f.placeBits() - f.RoleBits() }

func (f Framing) placeBits() int { return 8*f.Trailer - f.IDBits() }

func lowBits(x uint32, n int) uint32 { return x & (1<<n - 1) }

// Header returns the header of a data frame.
func (f Framing) Header(id uint32, number int64, kind Kind) Header {
	lap := number >> f.PositionBits()
	return Header{
		Tag:      lowBits(id+uint32(lap)*lapStep, f.IDBits()),
		Position: int(lowBits(uint32(number), f.PositionBits())),
		Later:    lap > 0,
		Kind:     kind,
	}
}

// Number returns the number that a frame has if it belongs to a stream, modulo
// 2^(IDBits+PositionBits). For a frame of another stream it is as good as random.
func (f Framing) Number(id uint32, h Header) int64 {
	n := numbering{idBits: f.IDBits(), positionBits: f.PositionBits()}
	return n.modular(id, &h)
}

// Seal whitens the body of a frame, and writes its trailer.
func (f Framing) Seal(frame []byte, h Header) {
	s := f.sealer()
	s.seal(frame, &h, s.hash(frame[:len(frame)-s.overhead]), 0)
}

// Draw seals a sealed frame again, with another value of the byte of Redraw.
func (f Framing) Draw(frame []byte, draw byte) {
	var h Header
	s := f.sealer()
	d, _ := s.open(&h, frame, frame)
	s.seal(frame, &h, d, draw)
}

// Open is the inverse of Seal, and needs no other frame. It refuses only a role that does
// not exist, so garbage often passes: a header is believed if it fits a known stream.
func (f Framing) Open(frame []byte) (h Header, ok bool) {
	s := f.sealer()
	_, ok = s.open(&h, frame, frame)
	return h, ok
}
