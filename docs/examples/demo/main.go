//go:build ignore

// This program sends a file through the emitted package codec, with the most edits in
// every codeword that the code allows. The README's first command generates codec.
package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/insdelgen/insdelgen/docs/examples/demo/codec"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("name a file to send")
	}
	file, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var recovered []byte
	var words, dropped, inserted int
	for chunk := range slices.Chunk(file, codec.MessageLen) {
		var msg, got codec.Message
		var word codec.Codeword
		copy(msg[:], chunk)
		codec.Encode(&word, &msg)

		received := slices.Clone(word[:])
		for range codec.MaxEdits {
			if at := random.IntN(len(received)); random.IntN(2) == 0 {
				received, dropped = slices.Delete(received, at, at+1), dropped+1
			} else {
				received, inserted = slices.Insert(received, at, '#'), inserted+1
			}
		}

		edits, err := codec.Decode(&got, received)
		if err != nil {
			log.Fatal(err)
		}
		words++
		if words == 1 {
			fmt.Printf("sent      %x\nreceived  %x\nrepaired  %d edits: %q\n\n", word, received, edits, got[:len(chunk)])
		}
		recovered = append(recovered, got[:len(chunk)]...)
	}
	if !bytes.Equal(recovered, file) {
		log.Fatal("the file differs")
	}
	fmt.Printf("%d codewords lost %d symbols and gained %d; all %d bytes are recovered\n", words, dropped, inserted, len(file))
}
