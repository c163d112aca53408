// Package generated holds packages that insdelgen emitted, one of each kind, as examples to read.
// Read serial first: it is a plain codec with a stream and salvage. The others add one thing each:
// modem has packets and C, board spare frames and C, kib the amd64 kernels, dna packed bases, typed
// substitutions, single the vt code, and separator a linear code from the paper. The locks of further
// codes are in bench. Pass over the packages that deprecated.go lists.
package generated

//go:generate go run ../cmd/insdelgen --message 64 --edits 2 --stream --salvage --out serial
//go:generate go run ../cmd/insdelgen --message 1KiB --edits 4 --stream --salvage --out kib
//go:generate go run ../cmd/insdelgen --message 32B --edits 2 --alphabet 4 --stream --salvage --runtime import --out dna
//go:generate go run ../cmd/insdelgen --message 64 --edits 4 --family separator --out separator
//go:generate go run ../cmd/insdelgen --message 64 --edits 2 --group 16 --spare 4 --out board --c-out board/c
//go:generate go run ../cmd/insdelgen --packets --payload 64 --edits 2 --salvage --out modem --c-out modem/c
//go:generate go run ../cmd/insdelgen --message 1KiB --edits 1 --family vt --out single
//go:generate go run ../cmd/insdelgen --message 16B --edits 1 --substitutions 2 --alphabet 32 --runtime import --out typed
