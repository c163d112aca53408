// Package generated holds packages that insdelgen emitted: one or more for each
// family. They are examples to read, and the subjects of tests and benchmarks.
package generated

//go:generate go run ../cmd/insdelgen --message 64 --edits 2 --stream --salvage --out serial
//go:generate go run ../cmd/insdelgen --message 1KiB --edits 4 --stream --salvage --out kib
//go:generate go run ../cmd/insdelgen --message 2048 --edits 4 --alphabet 2 --stream --salvage --out radio
//go:generate go run ../cmd/insdelgen --message 32B --edits 2 --alphabet 4 --stream --salvage --runtime import --out dna
//go:generate go run ../cmd/insdelgen --message 4KiB --edits 8 --out page
//go:generate go run ../cmd/insdelgen --message 128 --edits 8 --family paired --salvage --out paired
//go:generate go run ../cmd/insdelgen --message 64 --edits 4 --family separator --out separator
//go:generate go run ../cmd/insdelgen --message 32 --edits 1 --decoder matching --runtime import --out matching
//go:generate go run ../cmd/insdelgen --message 1KiB --edits 8 --alphabet 2 --family boundary --runtime import --out boundary
//go:generate go run ../cmd/insdelgen --message 16 --edits 2 --family random --runtime import --out random
//go:generate go run ../cmd/insdelgen --message 4 --edits 2 --family repetition --out repetition
//go:generate go run ../cmd/insdelgen --payload 40 --edits 1 --group 16 --spare 4 --out packet
//go:generate go run ../cmd/insdelgen --message 200 --edits 4 --stream --salvage --runtime import --out rough
//go:generate go run ../cmd/insdelgen --message 64 --edits 2 --group 16 --spare 4 --out device --c-out device/c
//go:generate go run ../cmd/insdelgen --message 1KiB --edits 1 --family vt --out single
//go:generate go run ../cmd/insdelgen --message 64 --edits 2 --substitutions 4 --salvage --out control
//go:generate go run ../cmd/insdelgen --message 16B --edits 1 --substitutions 2 --alphabet 32 --runtime import --out typed
