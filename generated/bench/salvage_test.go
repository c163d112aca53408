package bench

import (
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/kib"
)

// BenchmarkSalvage takes only the message that was sent, as a checksum would.
func BenchmarkSalvage(b *testing.B) {
	for _, c := range []struct {
		name                 string
		edits, changes, hole int
	}{
		{"proved", 4, 0, 0}, {"4 edits, 8 changed", 4, 8, 0}, {"10 edits", 10, 0, 0}, {"hole of 48", 0, 0, 48},
		{"hopeless, 10 edits, 60 changed", 10, 60, 0}, {"hopeless, 35 edits", 35, 0, 0}, {"hopeless, 80 changed", 0, 80, 0},
		{"garbage", 0, kib.CodewordLen, 0},
	} {
		random := rand.New(rand.NewPCG(4, 4))
		var sent [inputs]kib.Message
		var received [inputs][]byte
		for i := range inputs {
			var word kib.Codeword
			sent[i] = kib.Message(damage.Word(random, kib.MessageLen, kib.Alphabet))
			kib.Encode(&word, &sent[i])
			for _, at := range random.Perm(len(word))[:c.changes] {
				word[at] ^= byte(1 + random.IntN(kib.Alphabet-1))
			}
			at := random.IntN(len(word) - c.hole + 1)
			received[i] = damage.Anywhere(random, append(word[:at], word[at+c.hole:]...), c.edits, kib.Alphabet)
		}
		s, msg := new(kib.Salvager), new(kib.Message)
		measure(b, c.name, func(i int) {
			s.Salvage(msg, received[i], func(offer *kib.Message) bool { return *offer == sent[i] })
		})
	}
}
