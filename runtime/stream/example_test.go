package stream_test

import (
	"errors"
	"fmt"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A reader reports a loss as an error, and can be read again after it.
func ExampleLostError() {
	var err error = &stream.LostError{Frame: 3, Count: 2}
	var lost *stream.LostError
	fmt.Println(errors.As(err, &lost), lost.Count)
	// Output: true 2
}
