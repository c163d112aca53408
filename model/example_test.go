package model_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// A lock file holds a code. Opening it proves the code again, without a search.
func Example() {
	code, err := plan.Build(context.Background(), model.Request{Params: model.Params{MessageLen: 32, MaxEdits: 1}})
	if err != nil {
		log.Fatal(err)
	}
	lock, err := model.ReadLock(bytes.NewReader(code.Lock().Bytes()))
	if err != nil {
		log.Fatal(err)
	}
	opened, err := plan.Open(context.Background(), lock)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(opened.Family.Name, opened.Len())
	// Output: marker 39
}
