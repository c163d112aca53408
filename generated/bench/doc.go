// Package bench times the emitted codecs beside klauspost/reedsolomon, the reference
// codec and a plain copy. It is a module of its own, so that users do not download
// the peer. Only the locks of its codes are kept, and go generate emits their packages.
// Read the script named run first, which does that and starts the benchmarks.
package bench

// These have the families and the sizes that the examples in the directory above lack.
//
//go:generate go run -C ../.. ./cmd/insdelgen --message 2048 --edits 4 --alphabet 2 --stream --salvage --out generated/bench/radio
//go:generate go run -C ../.. ./cmd/insdelgen --message 4KiB --edits 8 --out generated/bench/page
//go:generate go run -C ../.. ./cmd/insdelgen --message 128 --edits 8 --family paired --salvage --out generated/bench/paired
//go:generate go run -C ../.. ./cmd/insdelgen --message 32 --edits 1 --decoder matching --runtime import --out generated/bench/matching
//go:generate go run -C ../.. ./cmd/insdelgen --message 1KiB --edits 8 --alphabet 2 --family boundary --runtime import --out generated/bench/boundary
//go:generate go run -C ../.. ./cmd/insdelgen --message 16 --edits 2 --family random --runtime import --out generated/bench/random
//go:generate go run -C ../.. ./cmd/insdelgen --message 4 --edits 2 --family repetition --out generated/bench/repetition
//go:generate go run -C ../.. ./cmd/insdelgen --payload 40 --edits 1 --group 16 --spare 4 --out generated/bench/packet
//go:generate go run -C ../.. ./cmd/insdelgen --message 200 --edits 4 --stream --salvage --runtime import --out generated/bench/rough
//go:generate go run -C ../.. ./cmd/insdelgen --message 64 --edits 2 --substitutions 4 --salvage --out generated/bench/control

// These show how time grows from the code of package kib.
//
//go:generate go run -C ../.. ./cmd/insdelgen --message 10KiB --edits 4 --out generated/bench/longer
//go:generate go run -C ../.. ./cmd/insdelgen --message 1KiB --edits 40 --out generated/bench/rougher

// These set the vt code beside the marker code of the same size.
//
//go:generate go run -C ../.. ./cmd/insdelgen --message 1KiB --edits 1 --out generated/bench/marked
//go:generate go run -C ../.. ./cmd/insdelgen --message 64 --edits 1 --out generated/bench/markedshort
//go:generate go run -C ../.. ./cmd/insdelgen --message 64 --edits 1 --family vt --out generated/bench/singleshort
//go:generate go run -C ../.. ./cmd/insdelgen --message 2048 --edits 1 --alphabet 2 --out generated/bench/markedbits
//go:generate go run -C ../.. ./cmd/insdelgen --message 2048 --edits 1 --alphabet 2 --family vt --out generated/bench/singlebits

// These set repair with substitutions beside repair without, at about the same length.
//
//go:generate go run -C ../.. ./cmd/insdelgen --message 64 --edits 5 --out generated/bench/controlplain
//go:generate go run -C ../.. ./cmd/insdelgen --message 1KiB --edits 2 --substitutions 8 --out generated/bench/noisy
//go:generate go run -C ../.. ./cmd/insdelgen --message 1KiB --edits 9 --out generated/bench/noisyplain
