package blueprint

import (
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Frames are the settings of a stream.
type Frames struct {
	Format int
	stream.Framing
	Sync     int  // symbols before each codeword
	LowFirst bool // packed symbols start in the low bits of a byte

	Overlap, Vouched int // as in stream.Link
}

func (b *Blueprint) stream() {
	f := b.Code.Request.Framing.Explicit()
	b.Parts, b.Payload = append(b.Parts, "stream"), f.Payload(b.Params)
	link := stream.Link{SymbolBits: b.SymbolBits(), MessageLen: b.MessageLen, CodewordLen: b.CodewordLen, MaxEdits: b.MaxEdits}
	b.Frames = &Frames{
		Format: max(b.Code.Format, 1), Framing: stream.Framing{Trailer: f.Trailer, Group: f.Group, Spare: f.Spare},
		Sync: b.Code.SyncLen(), LowFirst: f.BitOrder == model.LSBFirst, Overlap: link.Overlap(), Vouched: link.Vouched(),
	}
}
