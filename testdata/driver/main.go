// Driver runs emitted packages on cases with known answers. The tests of package
// gen copy it beside those packages, and add a file that registers each.
package main

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"unsafe"
)

// Cases are the right answers for one package.
type Cases struct {
	Encodings []struct{ Message, Codeword []uint16 }
	Decodings []struct {
		Received, Message []uint16 // no message if Decode must fail
		Edits             int
	}
	Payload, Stream, Damaged []byte
}

// A subject is an emitted package. Its slices point at the arrays that it takes.
type subject struct {
	symbolBytes, packedBits int
	encode                  func(word, msg []byte)
	decode                  func(msg, received []byte) (int, error)
	encodePacked            func(word, msg []byte)
	decodePacked            func(msg, received []byte, symbols int) (int, error)
	newWriter               func(io.Writer) writer
	newReader               func(io.Reader) io.Reader
	units                   *uint8 // the kernels in use, if there are any
}

var subjects = map[string]subject{}

func array[A any](b []byte) *A { return (*A)(unsafe.Pointer(unsafe.SliceData(b))) }

func newSubject[Word, Message any, S uint8 | uint16](encode func(*Word, *Message), decode func(*Message, []S) (int, error)) subject {
	size := int(unsafe.Sizeof(S(0)))
	return subject{
		symbolBytes: size,
		encode:      func(word, msg []byte) { encode(array[Word](word), array[Message](msg)) },
		decode: func(msg, received []byte) (int, error) {
			return decode(array[Message](msg), unsafe.Slice(array[S](received), len(received)/size))
		},
	}
}

func addPacked[Word, Message any](s *subject, bits int, encode func(*Word, *Message), decode func(*Message, []byte, int) (int, error)) {
	s.packedBits = bits
	s.encodePacked = func(word, msg []byte) { encode(array[Word](word), array[Message](msg)) }
	s.decodePacked = func(msg, received []byte, n int) (int, error) { return decode(array[Message](msg), received, n) }
}

// A writer's identity must be that of the reference, for the bytes to be the same.
type writer interface {
	io.WriteCloser
	SetID(uint32) error
}

func addStream[W writer, R io.Reader](s *subject, newWriter func(io.Writer) W, newReader func(io.Reader) R) {
	s.newWriter = func(w io.Writer) writer { return newWriter(w) }
	s.newReader = func(r io.Reader) io.Reader { return newReader(r) }
}

// plain returns symbols as they lie in memory.
func (s subject) plain(symbols []uint16) []byte {
	b := make([]byte, len(symbols)*s.symbolBytes)
	for i, symbol := range symbols {
		if s.symbolBytes == 1 {
			b[i] = byte(symbol)
		} else {
			*array[uint16](b[2*i:]) = symbol
		}
	}
	return b
}

func (s subject) packed(symbols []uint16) []byte {
	b := make([]byte, (len(symbols)*s.packedBits+7)/8)
	for i, symbol := range symbols {
		b[i*s.packedBits/8] |= byte(symbol) << (8 - s.packedBits - i*s.packedBits%8)
	}
	return b
}

// check runs the cases on one form of the API. Every argument ends at a guard page.
func check(c Cases, limit int, form func([]uint16) []byte, encode func(word, msg []byte), decode func(msg, received []byte, symbols int) (int, error)) error {
	dirt := func(like []byte) []byte { return bytes.Repeat([]byte{0xa5}, len(like)) }
	for i, e := range c.Encodings {
		want := form(e.Codeword)
		got := guarded(0, dirt(want))
		encode(got, guarded(1, form(e.Message)))
		if !bytes.Equal(got, want) {
			return fmt.Errorf("encoding %d differs", i)
		}
	}
	for i, d := range c.Decodings {
		if len(d.Received) > 0 && int(slices.Max(d.Received)) >= limit {
			continue
		}
		want := dirt(form(c.Encodings[0].Message))
		got, received := guarded(0, want), guarded(1, form(d.Received))
		if d.Message != nil {
			want = form(d.Message)
		}
		edits, err := decode(got, received, len(d.Received))
		if (err == nil) != (d.Message != nil) || edits != d.Edits || !bytes.Equal(got, want) || !bytes.Equal(received, form(d.Received)) {
			return fmt.Errorf("decoding %d gives %d edits and error %v; want %d edits, and success: %v", i, edits, err, d.Edits, d.Message != nil)
		}
	}
	return nil
}

func (s subject) run(c Cases) error {
	err := check(c, 1<<(8*s.symbolBytes), s.plain, s.encode, func(msg, received []byte, _ int) (int, error) { return s.decode(msg, received) })
	if err == nil && s.packedBits > 0 {
		err = check(c, 1<<s.packedBits, s.packed, s.encodePacked, s.decodePacked)
	}
	if err != nil || s.newWriter == nil {
		return err
	}
	var stream bytes.Buffer
	w := s.newWriter(&stream)
	w.SetID(7)
	w.Write(c.Payload)
	w.Close()
	if got, err := io.ReadAll(s.newReader(bytes.NewReader(c.Damaged))); err != nil || !bytes.Equal(got, c.Payload) || !bytes.Equal(stream.Bytes(), c.Stream) {
		return fmt.Errorf("the streams differ, with error %v", err)
	}
	return nil
}

// readCases reads those of one package. All at once may not fit in a 32-bit target.
func readCases(path string) (c Cases) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(data)).Decode(&c)
	}
	if err != nil {
		panic(err)
	}
	return c
}

// The argument is a folder with a file of cases for each package.
func main() {
	for name, s := range subjects {
		runtime.GC()
		cases := readCases(os.Args[1] + "/" + name)
		if s.units == nil {
			s.units = new(uint8)
		}
		present, done := *s.units, map[uint8]bool{}
		for _, allowed := range []uint8{0, 1, 3, 7} {
			*s.units = present & allowed
			if !done[*s.units] {
				done[*s.units] = true
				if err := s.run(cases); err != nil {
					fmt.Printf("FAIL %s, units %03b: %v\n", name, *s.units, err)
				}
			}
		}
		fmt.Println("ran", name, "with", len(done), "sets of kernels")
	}
}
