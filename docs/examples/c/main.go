//go:build unix

// C starts the program in the directory board on a pseudo-terminal, which stands for a serial
// port that drops and inserts bytes. It reads the file that the program sends, and sends it back.
package main

import (
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"

	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/insdelgen/insdelgen/generated/board"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("name the compiled C program, and a file for it to send")
	}
	file, stats, err := exchange(os.Args[1], os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("all %d bytes went from C to Go and back; on the way to Go: %+v\n", len(file), stats)
}

// exchange returns what the program sent, once the program has confirmed that it came back.
func exchange(program, path string) (file []byte, stats board.Stats, err error) {
	wire, port, err := pty.Open()
	if err != nil {
		return nil, stats, err
	}
	defer wire.Close()
	cmd := exec.Command(program, path)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = port, port, os.Stderr
	_, err = term.MakeRaw(int(port.Fd()))
	if err == nil {
		err = cmd.Start()
	}
	port.Close()
	if err != nil {
		return nil, stats, err
	}
	defer cmd.Process.Kill()

	arrived, arriving := io.Pipe()
	defer arrived.Close()
	go func() {
		_, err := io.Copy(&lossy{dst: arriving}, wire)
		arriving.CloseWithError(err)
	}()
	r := board.NewReader(arrived)
	file, err = io.ReadAll(r)
	if err != nil {
		return nil, stats, err
	}
	go io.Copy(io.Discard, arrived) // the last spare frames

	// The program may have the whole file, and leave, before the last spare frames are written.
	w := board.NewWriter(&lossy{dst: wire})
	w.Write(file)
	w.Close()
	return file, r.Stats(), cmd.Wait()
}

// A lossy writer drops or inserts a byte about once in a frame, and in every 3,000 bytes drops 64.
type lossy struct {
	dst        io.Writer
	count, due int
}

func (l *lossy) Write(p []byte) (int, error) {
	var passed []byte
	for _, b := range p {
		l.count++
		switch {
		case l.count%3000 >= 3000-64:
		case l.count < l.due:
			passed = append(passed, b)
		default:
			l.due = l.count + board.CodewordLen*2/3 + rand.IntN(50)
			if rand.IntN(2) == 0 {
				passed = append(passed, byte(rand.Uint32()), b)
			}
		}
	}
	_, err := l.dst.Write(passed)
	return len(p), err
}
