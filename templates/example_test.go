package templates_test

import (
	"fmt"
	"io/fs"

	"github.com/insdelgen/insdelgen/templates"
)

func Example() {
	names, _ := fs.Glob(templates.Files, "api.*")
	fmt.Println(names)
	// Output: [api.go.tmpl]
}
