package stream_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
)

// Check speaks before the search, so it must agree with New, and its advice must work.
func TestCheckAgreesWithNew(t *testing.T) {
	for _, alphabet := range []int{2, 4, 7, 256} {
		for _, message := range []int{1, 7, 8, 31, 32, 63, 64} {
			p := model.Params{Alphabet: alphabet, MessageLen: message, MaxEdits: 1}
			code, err := plan.Build(t.Context(), model.Request{Params: p, Choices: model.Choices{Family: "repetition"}})
			if err != nil {
				t.Fatal(err)
			}
			refusal := stream.Check(p)
			if _, err := stream.New(code); (err == nil) != (refusal == nil) {
				t.Errorf("%+v: Check gives %v, and New %v", p, refusal, err)
			}
			for tries := 0; refusal != nil; tries++ {
				_, advice, _ := strings.Cut(refusal.Error(), "; try ")
				fmt.Sscanf(advice, "--alphabet %d", &p.Alphabet)
				fmt.Sscanf(advice, "--message %d", &p.MessageLen)
				if tries == 2 {
					t.Fatalf("%+v is still refused after the advice on both sizes: %v", p, refusal)
				}
				refusal = stream.Check(p)
			}
		}
	}
}
