package runtime_test

import (
	"fmt"
	"io/fs"

	"github.com/insdelgen/insdelgen/runtime"
)

func Example() {
	packages, _ := fs.Glob(runtime.Source, "*")
	fmt.Println(packages)
	// Output: [rt salvage stream]
}
