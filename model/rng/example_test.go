package rng_test

import (
	"fmt"

	"github.com/insdelgen/insdelgen/model/rng"
)

func Example() {
	r := rng.New(1)
	fmt.Println(r.Below(100), r.Below(100))
	// Output: 65 19
}
