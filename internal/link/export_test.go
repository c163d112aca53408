package link

import (
	"io"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Work counts what a reader asks of its code.
type Work struct{ Decodes, Salvages int }

type counter struct {
	stream.Codec
	salvager stream.Salvager
	*Work
}

func (c counter) DecodeFrame(frame, word []byte) (int, bool) {
	c.Decodes++
	return c.Codec.DecodeFrame(frame, word)
}

func (c counter) SalvageFrame(frame, input []byte, first, likely, last int, thorough bool, accept func([]byte) bool) (int, int, int, bool) {
	c.Salvages++
	return c.salvager.SalvageFrame(frame, input, first, likely, last, thorough, accept)
}

// NewCountingReader is NewReader with a count of its work.
func (l *Link) NewCountingReader(r io.Reader) (*stream.Reader, *Work) {
	link, c := l.link, counter{l.NewCodec(), l.salvager().Clone(), new(Work)}
	link.Codec, link.Salvage = c, stream.SalvageWith(c)
	return stream.NewReader(link, r), c.Work
}

// NewCountingExactReader is NewExactReader with a count of its work.
func (l *Link) NewCountingExactReader(r io.Reader) (*stream.Reader, *Work) {
	link, c := l.link, counter{Codec: l.NewCodec(), Work: new(Work)}
	link.Codec = c
	return stream.NewReader(link, r), c.Work
}
