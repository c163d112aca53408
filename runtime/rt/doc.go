// Package rt is what emitted code calls: the aligner, the algebraic decoder,
// the distance, each family's decoder and the kernels. Only emitted code
// should import it.
//
// Everything here builds under Go 1.21 and works in memory that the caller
// supplies. Constants of a code come first in a parameter list: when the
// generator copies a function into a package, it turns them into constants. Read align.go first.
package rt

// Version1 is named by every package that imports this one, so that a runtime
// too old for the package fails to compile. A release that adds to what emitted
// code may call adds the next constant, and keeps this one.
const Version1 = true

// Version2 adds substitutions, salvage and the second format of streams.
const Version2 = true

// Version3 adds the third format of streams, and packets.
const Version3 = true

// Unit is the type of a symbol.
type Unit interface{ ~uint8 | ~uint16 }
