// Package contract attacks the promise of Decode. It shares no logic with the
// decoders or the certificates: its distance is the textbook table, and its
// neighbourhoods come from making every edit. Read contract.go first.
package contract

import (
	"fmt"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/internal/testutil/textbook"
	"github.com/insdelgen/insdelgen/model"
)

// Long reports whether the long tests were asked for.
func Long() bool { return skip.Long() }

// Effort returns n, or twenty times as much for the long tests.
func Effort(n int) int {
	if Long() {
		return 20 * n
	}
	return n
}

// Request returns a request with the default choices.
func Request(alphabet, messageLen, edits int) model.Request {
	return model.Request{
		Params:  model.Params{Alphabet: alphabet, MessageLen: messageLen, MaxEdits: edits},
		Choices: model.Choices{Family: model.Auto, Decoder: model.FewestEdits},
	}
}

// Build returns a family's certified code.
func Build(t testing.TB, family model.Family, req model.Request) *model.Code {
	t.Helper()
	_, err := family.Floor(req)
	var scheme model.Scheme
	var code *model.Code
	if err == nil {
		scheme, err = family.Search(t.Context(), req, model.MaxCodewordLen)
	}
	if err == nil {
		code, err = model.Certify(t.Context(), req, family, scheme)
	}
	if err != nil {
		t.Fatalf("%s %s: %v", family.Name, req.Flags(), err)
	}
	return code
}

// Distance returns the fewest insertions and deletions that turn a into b if they are
// at most limit, and otherwise some greater number.
func Distance(a, b []model.Symbol, limit int) int {
	if edits, within := textbook.Changes(limit, 0, a, b); within {
		return edits
	}
	return limit + 1
}

// Check returns an error unless Decode treats received as the contract says, given that
// it came from the codeword of sent.
func Check(code *model.Code, sent, received []model.Symbol) error {
	k, s, before := code.Request.MaxEdits, code.Request.MaxSubstitutions, slices.Clone(received)
	got, edits, err := code.Decode(received)
	if !slices.Equal(received, before) {
		return fmt.Errorf("decoding changed %v", before)
	}
	if distance, near := textbook.Changes(k, s, code.Encode(sent), received); near {
		if err != nil || edits != distance || !slices.Equal(got, sent) {
			return fmt.Errorf("%d edits of message %v give %v, which decodes to %v with %d edits and error %v", distance,
				brief(sent), brief(received), brief(got), edits, err)
		}
	} else if err == nil {
		if distance, near := textbook.Changes(k, s, code.Encode(got), received); !near || distance != edits {
			return fmt.Errorf("%v decodes to %v, whose codeword is not %d edits away", brief(received), brief(got), edits)
		}
	}
	return nil
}

func brief(word []model.Symbol) []model.Symbol { return word[:min(len(word), 120)] }
