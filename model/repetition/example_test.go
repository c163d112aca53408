package repetition_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/repetition"
)

// Each byte is sent three times, which survives two edits.
func Example() {
	req := model.Request{Params: model.Params{MessageLen: 4, MaxEdits: 2}}
	req.Family = repetition.Family.Name
	code, err := plan.Build(context.Background(), req)
	if err != nil {
		log.Fatal(err)
	}
	message := make([]model.Symbol, req.MessageLen)
	message[0] = 1
	codeword := code.Encode(message)
	decoded, edits, err := code.Decode(codeword[1:])
	fmt.Println(len(codeword), "symbols;", edits, "edit repaired:", slices.Equal(decoded, message), err)
	// Output: 12 symbols; 1 edit repaired: true <nil>
}
