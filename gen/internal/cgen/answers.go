package cgen

import (
	"hash/fnv"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/model"
)

// An answer is what the reference codec gives in one round of the self-test.
type answer struct {
	Seed, Hash     uint32
	Shift, Changes int
}

// answers damages the blueprint's codewords as the self-test does: with no edits, with
// deletions and with insertions.
func answers(b *blueprint.Blueprint) (list []answer) {
	for i, v := range b.Vectors {
		shift := [...]int{0, -b.MaxEdits, b.MaxEdits}[i%3]
		received := make([]model.Symbol, b.CodewordLen+shift)
		for j := range received {
			if j < b.CodewordLen/3 || j < shift {
				received[j] = v.Codeword[j]
			} else {
				received[j] = v.Codeword[j-shift]
			}
		}
		for j := range b.MaxSubstitutions {
			s := &received[len(received)-1-2*j]
			*s = 1 - min(*s, 1)
		}
		_, changes, _ := b.Code.Decode(received)
		hash := fnv.New32a()
		for _, s := range v.Codeword {
			hash.Write([]byte{byte(s)})
		}
		list = append(list, answer{v.Seed, hash.Sum32(), shift, changes})
	}
	return list
}
