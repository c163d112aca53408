//go:build unix

// Pty sends a file across two pseudo-terminals, which stand for the serial ports of two
// devices. The relay between them drops and inserts bytes.
package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"

	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/insdelgen/insdelgen/generated/serial"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("name a file to send")
	}
	file, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	link, err := newLossyLink()
	if err != nil {
		log.Fatal(err)
	}
	go func() {
		w := serial.NewWriter(link.sender)
		_, err := w.Write(file)
		if err := cmp.Or(err, w.Close()); err != nil {
			log.Fatal(err)
		}
	}()
	r := serial.NewReader(link.receiver)
	got, err := io.ReadAll(r)
	if err != nil || !bytes.Equal(got, file) {
		log.Fatal("the file did not arrive: ", err)
	}
	fmt.Printf("all %d bytes arrived: %+v\n", len(got), r.Stats())
}

// A lossyLink joins the ports of a sender and a receiver.
type lossyLink struct{ sender, receiver *os.File }

func newLossyLink() (lossyLink, error) {
	in, sender, err := openPort()
	if err != nil {
		return lossyLink{}, err
	}
	out, receiver, err := openPort()
	if err != nil {
		return lossyLink{}, err
	}
	go relay(out, in)
	return lossyLink{sender, receiver}, nil
}

// openPort returns both ends of a terminal that passes every byte unchanged.
func openPort() (wire, port *os.File, err error) {
	wire, port, err = pty.Open()
	if err == nil {
		_, err = term.MakeRaw(int(port.Fd()))
	}
	return wire, port, err
}

// relay copies bytes until in is closed. Its edits are half a codeword or more apart, so
// no codeword gets more than two.
func relay(out, in *os.File) {
	defer in.Close()
	defer out.Close()
	random, buf, countdown := rand.New(rand.NewPCG(1, 2)), make([]byte, 256), 10
	for {
		n, err := in.Read(buf)
		var passed []byte
		for _, b := range buf[:n] {
			countdown--
			if countdown > 0 {
				passed = append(passed, b)
				continue
			}
			countdown = serial.CodewordLen/2 + 2 + random.IntN(30)
			if random.IntN(2) == 0 {
				passed = append(passed, byte(random.Uint32()), b)
			}
		}
		if _, failed := out.Write(passed); cmp.Or(err, failed) != nil {
			return
		}
	}
}
