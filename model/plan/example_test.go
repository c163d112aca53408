package plan_test

import (
	"context"
	"fmt"
	"log"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// Only the sizes are needed. The alphabet is bytes, and the shortest family is chosen.
func ExampleBuild() {
	code, err := plan.Build(context.Background(), model.Request{Params: model.Params{MessageLen: 64, MaxEdits: 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(code.Family.Name, code.Len())
	// Output: marker 74
}
