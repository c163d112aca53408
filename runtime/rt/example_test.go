package rt_test

import (
	"fmt"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// The caller supplies the memory.
func ExampleDistance() {
	const band = 2
	var front [2*band + 3]int32
	fmt.Println(rt.Distance(band, []byte("insertion"), []byte("inertions"), front[:]))
	// Output: 2 true
}
