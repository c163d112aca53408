package stream

import (
	"io"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// An Editor returns what arrives of a codeword.
type Editor func(word []model.Symbol) []model.Symbol

// Relay copies an undamaged binary stream, and edits each codeword on the way.
//
// Deprecated: use channel.Relay.
func (s *Stream) Relay(dst io.Writer, src io.Reader, edit Editor) error {
	return channel.Relay(dst, src, s.code, edit)
}

// RelayText is Relay for the text form. It writes plain lines.
//
// Deprecated: use the corrupt command with --symbols.
func (s *Stream) RelayText(dst io.Writer, src io.Reader, symbols *Symbols, edit Editor) error {
	return s.relayText(dst, src, symbols, edit)
}
