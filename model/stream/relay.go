package stream

import (
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// An Editor returns what arrives of a codeword.
type Editor func(word []model.Symbol) []model.Symbol

// Relay copies an undamaged binary stream, and edits each codeword on the way. Packed
// symbols slip across bytes, and zeros fill the last one.
func (s *Stream) Relay(dst io.Writer, src io.Reader, edit Editor) error {
	width, wire := wireBits(s.code.Request.Params), make([]byte, s.link.WireBytes())
	var held []model.Symbol
	for {
		n, err := io.ReadFull(src, wire)
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
			return err
		}
		if symbols := split(wire, width, 8*n/width); len(symbols) > 0 {
			word := min(len(symbols), s.code.Len())
			held = append(append(held, edit(symbols[:word:word])...), symbols[word:]...)
		}
		out := make([]byte, len(held)*width/8)
		if err != nil {
			out = make([]byte, model.CeilDiv(len(held)*width, 8))
		}
		rt.JoinBits(width, out, held)
		held = held[min(8*len(out)/width, len(held)):]
		if _, failed := dst.Write(out); failed != nil || err != nil {
			return failed
		}
	}
}

// RelayText is Relay for the text form. It writes plain lines.
func (s *Stream) RelayText(dst io.Writer, src io.Reader, symbols *Symbols, edit Editor) error {
	reads := newReadScanner(src, symbols, model.MaxCodewordLen)
	for {
		r, err := reads.next()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case reads.foreign != "":
			return errors.New(reads.foreign)
		case r.length > len(r.symbols):
			return fmt.Errorf("line %d is longer than any codeword", r.line)
		}
		if _, err := dst.Write(symbols.line(edit(r.symbols))); err != nil {
			return err
		}
	}
}
