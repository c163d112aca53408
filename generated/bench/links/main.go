// Links plans a stream for each of several channels, sends a megabyte through it, and does the
// same with COBS frames under klauspost/reedsolomon. It prints the wire bytes for each byte as a
// table, and fails unless every file arrives whole. Arguments replace the channels.
package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/link/linkplan"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

const (
	fileBytes = 1_000_000
	failure   = 1e-4
	seed      = 99 // not one of the planner's
)

var channels = []string{
	"del=1e-4,sub=1e-4", "del=1e-3,sub=1e-3", "del=3e-3,sub=3e-3", "del=1e-2", "del=1e-3,sub=1e-2", "hole=1e-3:1-12", "sub=1e-4,hole=1e-4:64-64",
}

func main() {
	log.SetFlags(0)
	if len(os.Args) > 1 {
		channels = os.Args[1:]
	}
	file := make([]byte, fileBytes)
	rand.NewChaCha8([32]byte{}).Read(file)
	fmt.Println("| `--channel` | COBS and erasure code | insdelgen | its flags |\n|---|---|---|---|")
	for _, text := range channels {
		if err := compare(text, file); err != nil {
			log.Fatalf("%s: %v", text, err)
		}
	}
}

func compare(text string, file []byte) error {
	d := linkplan.Demand{Failure: failure, Span: linkplan.DefaultSpan, Base: model.Request{
		Params:  model.Params{Alphabet: 256, MessageLen: 8, MaxEdits: 1},
		Choices: model.Choices{Family: model.Auto, Decoder: model.FewestEdits},
	}}
	if err := d.Channel.UnmarshalText([]byte(text)); err != nil {
		return err
	}
	p, err := linkplan.Choose(context.Background(), d)
	if err != nil {
		return err
	}
	l, err := link.New(p.Code)
	if err != nil {
		return err
	}
	var ours bytes.Buffer
	w := l.NewWriter(&ours)
	w.SetID(1)
	w.Write(file)
	w.Close()
	received := bytes.NewReader(damage(ours.Bytes(), l.WireBytes(), d.Channel))
	r, flags := l.NewExactReader(received), p.Code.Request.Flags()
	if p.Trial != nil {
		r, flags = l.NewReader(context.Background(), received), flags+" --salvage"
	}
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, file) {
		return fmt.Errorf("our stream gives %d bytes and error %v", len(got), err)
	}

	theirs := "none"
	if a, ok := d.Alternative(); ok {
		peer := peer{a.Payload, a.Data, a.Spare}
		wire, err := peer.encode(file)
		if err != nil {
			return err
		}
		if got, err := peer.decode(damage(wire, a.WireBytes, d.Channel), len(file)); err != nil || !bytes.Equal(got, file) {
			return fmt.Errorf("the peer gives %d bytes and error %v", len(got), err)
		}
		theirs = fmt.Sprintf("%.3f", float64(len(wire))/fileBytes)
	}
	fmt.Printf("| `%s` | %s | %.3f | `%s` |\n", text, theirs, float64(ours.Len())/fileBytes, flags)
	return nil
}

// damage sends frames of about the given size through the channel.
func damage(wire []byte, frameBytes int, spec channel.Spec) (received []byte) {
	noisy, word := channel.New(spec.Noise(), 256, seed), make([]model.Symbol, 0, frameBytes)
	for i, b := range wire {
		word = append(word, model.Symbol(b))
		if len(word) == frameBytes || i == len(wire)-1 {
			arrived, _ := noisy.Send(word)
			for _, s := range arrived {
				received = append(received, byte(s))
			}
			word = word[:0]
		}
	}
	return received
}
