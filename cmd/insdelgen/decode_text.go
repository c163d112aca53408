package main

import (
	"io"
)

// decodeTextFlags are the flags that decode takes only with --symbols.
type decodeTextFlags struct{}

// decodeText recovers a stream from the reads in the pipe's inputs.
func (c *decodeCmd) decodeText(p *pipe) (verdict, error) {
	return c.drain(p, p.stream.NewTextReader(io.Reader(p), p.symbols))
}
