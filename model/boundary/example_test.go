package boundary_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/plan"
)

// A binary code for 64 bits and two edits.
func Example() {
	req := model.Request{Params: model.Params{Alphabet: 2, MessageLen: 64, MaxEdits: 2}}
	req.Family = boundary.Family.Name
	code, err := plan.Build(context.Background(), req)
	if err != nil {
		log.Fatal(err)
	}
	message := make([]model.Symbol, req.MessageLen)
	message[0] = 1
	codeword := code.Encode(message)
	decoded, edits, err := code.Decode(codeword[1:])
	fmt.Println(len(codeword), "symbols;", edits, "edit repaired:", slices.Equal(decoded, message), err)
	// Output: 252 symbols; 1 edit repaired: true <nil>
}
