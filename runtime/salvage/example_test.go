package salvage_test

import (
	"fmt"

	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// A family without marks can only try the lengths that its decoder takes.
func ExampleTryEnds() {
	guess := func(end int) bool { return end == 99 }
	accept := func() bool { return true }
	fmt.Println(salvage.TryEnds(1, 2, 100, 200, guess, accept))
	// Output: 99
}
