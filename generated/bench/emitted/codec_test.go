package emitted

import (
	"bytes"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/dna"
)

// CI runs this under the race detector.
func TestConcurrentDecode(t *testing.T) {
	for name, c := range codecs {
		r := rand.New(rand.NewPCG(2, 2))
		sent := damage.Word(r, c.messageLen, c.alphabet)
		received := damage.AtEdges(r, c.encode(sent), c.edits, c.alphabet)
		var wg sync.WaitGroup
		for range 8 {
			wg.Go(func() {
				for range 10 {
					got := make([]byte, len(sent))
					if _, err := c.decode(got, received); err != nil || !bytes.Equal(got, sent) {
						t.Errorf("%s: %v", name, err)
					}
				}
			})
		}
		wg.Wait()
	}
}

func TestEncodePanicsOutsideTheAlphabet(t *testing.T) {
	defer func() {
		if message, _ := recover().(string); message != "dna: Encode: the message has a symbol outside the alphabet of 4" {
			t.Errorf("the panic is %q", message)
		}
	}()
	dna.Encode(new(dna.Codeword), &dna.Message{100: 4})
}
