// Package stream carries any number of bytes in the codewords of a code: it has the
// frames of every format, the writer and the reader. Only emitted code should import it.
//
// Read stages.go first. A Reader is a line of two stages: a finder turns symbols into
// opened frames, and a sequencer turns those into data, losses and ends.
//
// Everything here builds under Go 1.21. A Writer and a Reader allocate when they are made,
// and afterwards only to report an error. The optional parts of a Link are values, so that
// the generator copies into a package only those that its lock file uses.
package stream
