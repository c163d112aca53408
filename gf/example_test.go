package gf_test

import (
	"fmt"
	"log"

	"github.com/insdelgen/insdelgen/gf"
)

func Example() {
	f, err := gf.New(256)
	if err != nil {
		log.Fatal(err)
	}
	product := f.Mul(0x80, 2)
	fmt.Printf("%#x %#x\n", product, f.Div(product, 2))
	// Output: 0x1d 0x80
}
