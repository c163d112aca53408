// Package ports shows how to read a live serial port. It is a module of its own, so that only its
// test needs the serial libraries.
package ports

import (
	"io"
	"log"

	codec "github.com/insdelgen/insdelgen/generated/board"
)

// Receive returns all that arrives until the port fails, or is closed.
func Receive(port io.Reader) (data []byte) {
	r := codec.NewReader(port)
	r.Live(true)
	for buf := make([]byte, codec.FramePayload); ; {
		n, err := r.Read(buf)
		data = append(data, buf[:n]...)
		switch err.(type) {
		case nil:
		case codec.IdleError: // the port timed out, so here is the place for other work
		case *codec.LostError, *codec.TruncatedError, *codec.MismatchError:
			log.Print(err) // reading goes on with the next good frame
		default:
			if err != io.EOF {
				log.Print("the port failed: ", err)
				return
			}
			log.Print("a stream has ended")
		}
	}
}
