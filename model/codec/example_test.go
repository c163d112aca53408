package codec_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/codec"
	"github.com/insdelgen/insdelgen/model/plan"
)

func Example() {
	code, err := plan.Build(context.Background(), model.Request{Params: model.Params{MessageLen: 12, MaxEdits: 1}})
	if err != nil {
		log.Fatal(err)
	}
	c, err := codec.New(code)
	if err != nil {
		log.Fatal(err)
	}
	codeword := make([]byte, c.CodewordLen())
	c.Encode(codeword, []byte("hello, world"))

	received := slices.Delete(codeword, 5, 6)
	message := make([]byte, c.MessageLen())
	edits, err := c.Decode(message, received)
	fmt.Printf("%q %d %v\n", message, edits, err)
	// Output: "hello, world" 1 <nil>
}
