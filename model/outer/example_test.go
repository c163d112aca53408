package outer_test

import (
	"fmt"
	"log"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model/outer"
)

// Two parity symbols repair one wrong symbol.
func ExampleShortest() {
	code, err := outer.Shortest(256, 4, 2)
	if err != nil {
		log.Fatal(err)
	}
	word := code.Encode([]gf.Elem{1, 2, 3, 4})
	word[2] ^= 99
	fmt.Println(code.Decode(word, nil))
	// Output: [1 2 3 4] true
}
