package channel_test

import (
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// A channel with a seed always makes the same edits.
func ExampleChannel_Send() {
	link := channel.New(channel.Noise{Edits: 1}, 10, 1)
	received, edits := link.Send([]model.Symbol{1, 2, 3, 4, 5})
	fmt.Println(received, edits)
	// Output: [1 0 2 3 4 5] 1
}
