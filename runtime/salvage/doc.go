// Package salvage is a soft decoder for marker codes. It offers a checksum the likeliest
// messages of a word that has more damage than the code is proved to survive. Nothing here is
// proved: only the checksum makes an answer right. Only emitted code should import it.
//
// Read search.go first. The marks give every alignment a probability (lattice.go), and so every element of the
// outer word a few likely values (sweep.go). Each column is decoded with its least trusted
// elements erased (column.go). A decoded column makes more bits known, which sharpens the
// alignment for the others (attempt.go).
//
// It builds under Go 1.21, works in memory that the caller supplies, and uses only integers.
package salvage
