package bench

import (
	"testing"

	"github.com/insdelgen/insdelgen/generated/bench/marked"
	"github.com/insdelgen/insdelgen/generated/bench/markedbits"
	"github.com/insdelgen/insdelgen/generated/bench/markedshort"
	"github.com/insdelgen/insdelgen/generated/bench/singlebits"
	"github.com/insdelgen/insdelgen/generated/bench/singleshort"
	"github.com/insdelgen/insdelgen/generated/single"
)

// BenchmarkOneEdit times the vt code and the marker code of each size.
func BenchmarkOneEdit(b *testing.B) {
	for _, c := range []struct {
		name string
		codec
	}{
		{"64B/vt", newCodec("singleshort", singleshort.Encode, new(singleshort.Decoder).Decode)},
		{"64B/marker", newCodec("markedshort", markedshort.Encode, new(markedshort.Decoder).Decode)},
		{"1KiB/vt", newCodec("../single", single.Encode, new(single.Decoder).Decode)},
		{"1KiB/marker", newCodec("marked", marked.Encode, new(marked.Decoder).Decode)},
		{"bits/vt", newCodec("singlebits", singlebits.Encode, new(singlebits.Decoder).Decode)},
		{"bits/marker", newCodec("markedbits", markedbits.Encode, new(markedbits.Decoder).Decode)},
	} {
		b.Run(c.name, func(b *testing.B) { c.codec.job(b).run(b) })
	}
}
