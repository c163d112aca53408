package main

import "io"

// encodeTextFlags are the flags that encode takes only with --symbols.
type encodeTextFlags struct{}

// A streamWriter is a writer of either form.
type streamWriter interface {
	io.WriteCloser
	Flush() error
}

// textWriter returns the writer of the text form.
func (c *encodeCmd) textWriter(p *pipe) (streamWriter, error) {
	return p.stream.NewTextWriter(p.out, p.symbols), nil
}
