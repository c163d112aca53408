package random_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/random"
)

// A linear code for 4 bits and one edit.
func Example() {
	req := model.Request{Params: model.Params{Alphabet: 2, MessageLen: 4, MaxEdits: 1}}
	req.Family = random.Family.Name
	code, err := plan.Build(context.Background(), req)
	if err != nil {
		log.Fatal(err)
	}
	message := make([]model.Symbol, req.MessageLen)
	message[0] = 1
	codeword := code.Encode(message)
	decoded, edits, err := code.Decode(codeword[1:])
	fmt.Println(len(codeword), "symbols;", edits, "edit repaired:", slices.Equal(decoded, message), err)
	// Output: 10 symbols; 1 edit repaired: true <nil>
}
