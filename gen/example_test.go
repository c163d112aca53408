package gen_test

import (
	"context"
	"fmt"
	"log"
	"maps"
	"slices"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

func ExampleRender() {
	code, err := plan.Build(context.Background(), model.Request{Params: model.Params{MessageLen: 32, MaxEdits: 1}})
	if err != nil {
		log.Fatal(err)
	}
	pkg, err := gen.Render(code, gen.Options{Package: "codec"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Sorted(maps.Keys(pkg.Files))[:3])
	// Output: [insdel.go insdel.json insdel_codec.go]
}
