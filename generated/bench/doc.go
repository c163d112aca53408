// Package bench times the emitted codecs beside klauspost/reedsolomon, the reference
// codec and a plain copy. It is a module of its own, so that users do not download
// the peer. The script named run starts it.
package bench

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
