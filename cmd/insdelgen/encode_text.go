package main

import (
	"bytes"
	"cmp"

	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// encodeTextFlags are the flags that encode takes only with --symbols.
type encodeTextFlags struct {
	Primers string    `placeholder:"LEFT,RIGHT" help:"With --symbols: put these before and after each codeword, both as they stand on the strand."`
	Form    text.Form `aliases:"format" enum:"lines,fasta,csv,tsv" default:"lines" help:"With --symbols: plain lines, fasta, or a vendor's order sheet as csv or tsv."`
}

// Validate refuses the flags that would do nothing.
func (c *encodeCmd) Validate() error {
	return cmp.Or(needsSymbols(c.Symbols, "--primers", c.Primers != ""), needsSymbols(c.Symbols, "--form", c.Form != text.Lines))
}

// textWriter returns the writer of the text form.
func (c *encodeCmd) textWriter(p *pipe) (*stream.Writer, error) {
	primers, err := p.alphabet.ParsePrimers(c.Primers)
	if err != nil {
		return nil, err
	}
	w, err := text.NewWriter(p.out, p.alphabet, c.Form, primers)
	if err != nil {
		return nil, err
	}
	l := p.link
	codec, word, named := l.NewCodec(), make([]byte, p.code.Len()), p.code.Format == 1
	return l.NewFrameWriter(func(frame []byte) error {
		// The names have the stream's identity, so that one order can hold several files.
		if !named {
			first, _ := l.Framing.Open(bytes.Clone(frame))
			w.Prefix, named = streamID(first.Tag).String()+"_", true
		}
		codec.EncodeFrame(word, frame)
		return w.WriteWord(word)
	}), nil
}
