package rt

import (
	"io"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Correct is Repair with the code in separate arguments.
//
// Deprecated: Use Repair.
func Correct[S Unit](field string, n, subfield, first, roots, columns, span int, word, parity []S, erased, work []uint16) bool {
	return Repair(BCH{field, n, subfield, first, roots, columns, span}, word, parity, erased, work)
}

// CorrectBytes is RepairBytes with the code in separate arguments.
//
// Deprecated: Use RepairBytes.
func CorrectBytes(field, table string, roots, columns int, word, parity []byte,
	erased, work, logs []uint16, scratch []byte) bool {
	return RepairBytes(ReedSolomon{Field: table, Roots: roots, Columns: columns}, word, parity, erased, logs, scratch)
}

// SmallCorrect is Repair for one column over GF(256), without the parity of its data.
//
// Deprecated: Use RepairSmall.
func SmallCorrect(field string, roots int, word []byte, erased []uint16, work []byte) bool {
	// Against a parity of zeros as long as the word, the syndromes are the word's own.
	var zeros [255]byte
	var room [5 * 256]uint16
	return Repair(BCH{field, 255, 256, 0, roots, 1, 1}, word, zeros[:len(word)], erased, room[:])
}

// SmallParity is DivideBytes with the field in the form that Repair reads.
//
// Deprecated: Use DivideBytes.
func SmallParity(field, generator string, parity, data []byte) {
	clear(parity)
	for _, lead := range data {
		lead ^= parity[0]
		parity[copy(parity, parity[1:])] = 0
		for k := range parity {
			parity[k] ^= byte(fieldMul(field, 255, int(lead), int(generator[k])))
		}
	}
}

// MaxTowerRows is the most rows in a block of TowerParity.
//
// Deprecated: Use PairParity.
const MaxTowerRows = 192

// TowerParity has no kernel for its tables. It returns false, so its caller divides in Go.
//
// Deprecated: Use PairParity.
func TowerParity(table, matrix string, blockRows, columns int, parity, data []byte) bool {
	return false
}

// Shuffle is ShuffleBlocks for one block, given only its entries for AVX-512.
//
// Deprecated: Use ShuffleBlocks.
func Shuffle(table string, dst, src []byte) (wrong uint64, ok bool) {
	if vectorUnits&unitGFNI == 0 {
		return 0, false
	}
	wrong, ok = shuffleVBMI(dst, src, table, 1, len(dst), len(src))
	if !ok || table == "" {
		panic(misfit)
	}
	return wrong, true
}

// Stuff is WriteBlocks with the blocks in separate arguments.
//
// Deprecated: Use WriteBlocks.
func Stuff(sync string, syncBits, group, rowBytes int, dst, word []byte) {
	WriteBlocks(Blocks{sync, syncBits, group, rowBytes}, dst, word)
}

// Unstuff is ReadBlocks with the blocks in separate arguments.
//
// Deprecated: Use ReadBlocks.
func Unstuff(sync string, syncBits, group, rowBytes, band int, word, received, claims, content []byte, erased []uint16) []uint16 {
	return ReadBlocks(Blocks{sync, syncBits, group, rowBytes}, band, word, received, claims, content, erased)
}

// TryPatterns is SolvePatterns with the code in separate arguments.
//
// Deprecated: Use SolvePatterns.
func TryPatterns[S Unit](field string, n int, matrix string, checks, band int,
	msg, received []S, script []Edit, work []uint16) bool {
	return SolvePatterns(RandomCode{field, n, matrix, checks}, band, msg, received, script, work)
}

// The sizes of a frame of format 1.
//
// Deprecated: use stream.Trailer1 and stream.SequenceSpace.
const (
	FrameOverhead = stream.Trailer1
	SequenceSpace = stream.SequenceSpace
)

// The types of streams.
//
// Deprecated: use those of package stream.
type (
	Codec          = stream.Codec
	Frame          = stream.Frame1
	Writer         = stream.Writer
	Reader         = stream.Reader
	Stats          = stream.Stats
	LostError      = stream.LostError
	TruncatedError = stream.TruncatedError
)

// A Link describes the code that carries a stream of format 1.
//
// Deprecated: use stream.Link.
type Link struct {
	SymbolBits, MessageLen, CodewordLen, MaxEdits int
	Codec                                         Codec
}

func (l Link) moved() *stream.Link {
	return &stream.Link{
		SymbolBits: l.SymbolBits, MessageLen: l.MessageLen, CodewordLen: l.CodewordLen, MaxEdits: l.MaxEdits,
		Format: stream.Format1{}, Sync: stream.NoSync{}, Codec: l.Codec, Packer: packer(l.SymbolBits),
	}
}

// A packer is a stream.Packer for symbols of that many bits.
type packer int

func (p packer) Pack(wire, symbols []byte)   { Pack(int(p), wire, symbols) }
func (p packer) Unpack(symbols, wire []byte) { Unpack(int(p), symbols, wire) }

// FrameBytes returns the size of a frame.
func (l Link) FrameBytes() int { return l.moved().FrameBytes() }

// WireBytes returns the bytes that a codeword takes in the stream.
func (l Link) WireBytes() int { return l.moved().WireBytes() }

// NewWriter returns a Writer of format 1 to dst.
//
// Deprecated: use stream.NewWriter.
func NewWriter(link Link, dst io.Writer) *Writer { return stream.NewWriter(*link.moved(), dst) }

// NewReader returns a Reader of format 1 from src.
//
// Deprecated: use stream.NewReader.
func NewReader(link Link, src io.Reader) *Reader { return stream.NewReader(*link.moved(), src) }

// SealFrame completes a frame that starts with a payload of n bytes.
//
// Deprecated: use stream.SealFrame1.
func SealFrame(frame []byte, n, sequence int, last bool) { stream.SealFrame1(frame, n, sequence, last) }

// OpenFrame checks a frame and returns its content.
//
// Deprecated: use stream.OpenFrame1.
func OpenFrame(frame []byte) (Frame, bool) { return stream.OpenFrame1(frame) }
