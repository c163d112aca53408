package stream_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
)

func Example() {
	code, err := plan.Build(context.Background(), model.Request{Params: model.Params{MessageLen: 32, MaxEdits: 1}})
	if err != nil {
		log.Fatal(err)
	}
	s, err := stream.New(code)
	if err != nil {
		log.Fatal(err)
	}
	var wire bytes.Buffer
	w := s.NewWriter(&wire)
	io.WriteString(w, "any number of bytes, in as many frames as they need")
	err = w.Close()
	if err != nil {
		log.Fatal(err)
	}

	received := slices.Delete(wire.Bytes(), 40, 41)
	data, err := io.ReadAll(s.NewReader(context.Background(), bytes.NewReader(received)))
	fmt.Printf("%s (%v)\n", data, err)
	// Output: any number of bytes, in as many frames as they need (<nil>)
}

// Strands come back in any order.
func ExampleStream_Recover() {
	code, err := plan.Build(context.Background(), model.Request{Params: model.Params{Alphabet: 4, MessageLen: 64, MaxEdits: 1}})
	if err != nil {
		log.Fatal(err)
	}
	s, err := stream.New(code)
	if err != nil {
		log.Fatal(err)
	}
	bases, err := stream.NewSymbols("ACGT", 4)
	if err != nil {
		log.Fatal(err)
	}
	var order strings.Builder
	w := s.NewTextWriter(&order, bases)
	io.WriteString(w, "a file that takes several strands\n")
	err = w.Close()
	if err != nil {
		log.Fatal(err)
	}

	strands := strings.Fields(order.String())
	slices.Reverse(strands)
	reads := strings.NewReader(strings.Join(strands, "\n"))
	_, err = s.Recover(context.Background(), os.Stdout, stream.PoolOptions{Symbols: bases}, reads)
	if err != nil {
		log.Fatal(err)
	}
	// Output: a file that takes several strands
}
