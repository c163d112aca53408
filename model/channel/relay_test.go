package channel

import (
	"bytes"
	"io"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/repetition"
)

// If the relay took the wrong unit or bit order for a word, the full budget would lose frames.
func TestRelayEditsEachWordWithItsSync(t *testing.T) {
	payload := bytes.Repeat([]byte("relayed "), 40)
	for _, c := range []struct {
		alphabet, message int
		order             string
	}{{2, 163, ""}, {2, 163, model.LSBFirst}, {4, 81, model.LSBFirst}, {8, 60, ""}, {256, 40, ""}, {1024, 40, ""}} {
		req := contract.Request(c.alphabet, c.message, 2)
		req.Framing.BitOrder = c.order
		code := contract.Build(t, repetition.Family, req)
		l, err := link.New(code)
		if err != nil || l.Sync == 0 {
			t.Fatalf("%+v: %v, or no sync word", c, err)
		}
		var clean, damaged bytes.Buffer
		w, noisy := l.NewWriter(&clean), New(Noise{Edits: 2}, c.alphabet, 1)
		w.Write(payload)
		w.Close()
		err = Relay(&damaged, bytes.NewReader(clean.Bytes()), code, func(word []model.Symbol) []model.Symbol {
			if len(word) != l.Sync+code.Len() {
				t.Errorf("%+v: a word of %d symbols", c, len(word))
			}
			word, _ = noisy.Send(word)
			return word
		})
		if err != nil || bytes.Equal(damaged.Bytes(), clean.Bytes()) {
			t.Fatalf("%+v: %v, or no damage", c, err)
		}
		if got, err := io.ReadAll(l.NewExactReader(&damaged)); err != nil || !bytes.Equal(got, payload) {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}
