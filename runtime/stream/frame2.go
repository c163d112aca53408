package stream

import "math/bits"

// A Framing holds the settings of format 2. A frame is a body and a trailer. The trailer
// has a tag, which comes from the stream's identity, and a place: a position and a role.
// It is enciphered under the hash of the body, so a damaged frame opens to a random header,
// and every bit that the reader can predict serves as a check.
type Framing struct {
	Trailer      int // in bytes, from 4 to 7
	Group, Spare int // both zero, or at most 255 together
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
	return int64(lowBits((h.Tag-id)*lapStepInverse, f.IDBits()))<<f.PositionBits() | int64(h.Position)
}

// Seal whitens the body of a frame, and writes its trailer.
func (f Framing) Seal(frame []byte, h Header) {
	f.seal(frame, h, f.hash(frame[:len(frame)-f.Trailer]))
}

func (f Framing) seal(frame []byte, h Header, d digest) {
	role := int(h.Kind)
	if h.Spare > 0 {
		role += firstSpareRole + kinds*((h.Spare-1)*f.Group+h.Size-1)
	} else if h.Later {
		role += kinds
	}
	tag, place := h.Tag, uint32(h.Position)<<f.RoleBits()|uint32(role)
	tag ^= lowBits(mix(place+d.a), f.IDBits())
	place ^= lowBits(mix(tag+d.b), f.placeBits())
	tag ^= lowBits(mix(place+d.b), f.IDBits())
	place ^= lowBits(mix(tag+d.a), f.placeBits())

	body, tagField, placeField := f.fields(frame)
	putBigEndian(tagField, tag)
	putBigEndian(placeField, place)
	whiten(body, body, tag, place)
}

func (f Framing) fields(frame []byte) (body, tag, place []byte) {
	end := len(frame) - f.Trailer
	return frame[:end], frame[end : end+f.IDBits()/8], frame[end+f.IDBits()/8:]
}

// Open is the inverse of Seal, and needs no other frame. It refuses only a role that does
// not exist, so garbage often passes: a header is believed if it fits a known stream.
func (f Framing) Open(frame []byte) (Header, bool) {
	h, _, ok := f.open(frame, frame)
	return h, ok
}

// open stores the plain body of a frame in dst.
func (f Framing) open(dst, frame []byte) (h Header, d digest, ok bool) {
	body, tagField, placeField := f.fields(frame)
	tag, place := bigEndian(tagField), bigEndian(placeField)
	whiten(dst, body, tag, place)
	d = f.hash(dst[:len(body)])

	place ^= lowBits(mix(tag+d.a), f.placeBits())
	tag ^= lowBits(mix(place+d.b), f.IDBits())
	place ^= lowBits(mix(tag+d.b), f.placeBits())
	tag ^= lowBits(mix(place+d.a), f.IDBits())
	role := int(lowBits(place, f.RoleBits()))
	if role >= firstSpareRole+kinds*f.Group*f.Spare {
		return h, d, false
	}
	h = Header{Tag: tag, Position: int(place >> f.RoleBits()), Kind: Kind(role % kinds)}
	if role < firstSpareRole {
		h.Later = role >= kinds
	} else {
		pair := (role - firstSpareRole) / kinds
		h.Spare, h.Size = pair/f.Group+1, pair%f.Group+1
	}
	return h, d, true
}
