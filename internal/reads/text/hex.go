package text

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A PacketError is a line that is no packet. The lines after it can still be read.
type PacketError struct {
	Line int64
	Why  string
}

func (e *PacketError) Error() string { return fmt.Sprintf("line %d %s", e.Line, e.Why) }

// A PacketScanner reads packets as lines of hexadecimal. An empty line is an empty packet.
// Spaces, colons, commas and the prefix 0x may stand between the bytes.
type PacketScanner struct {
	src       io.Reader
	in        *bufio.Reader
	maxPacket int
	line      int64
	afterCR   bool // so that a line feed now ends no line
}

// maxBytesPerByte is the most text that one byte of a packet may take, as in "0x12, " with room to spare.
const maxBytesPerByte = 16

// NewPacketScanner returns a scanner of packets of at most maxPacket bytes.
func NewPacketScanner(r io.Reader, maxPacket int) *PacketScanner {
	return &PacketScanner{src: r, maxPacket: maxPacket}
}

// Next returns the next packet as soon as its line has ended, a *PacketError, or the error of the input.
func (s *PacketScanner) Next() ([]byte, error) {
	line, whole, err := s.readLine()
	if err != nil {
		return nil, err
	}
	s.line++
	var packet []byte
	for field := range strings.FieldsFuncSeq(strings.ToLower(string(line)), separatesBytes) {
		packet, err = hex.AppendDecode(packet, []byte(strings.TrimPrefix(field, "0x")))
		if err != nil && whole {
			why := fmt.Sprintf("has %.20q, which is not pairs of hexadecimal digits; a packet is a line such as 48656c6c6f", field)
			return nil, &PacketError{s.line, why}
		}
	}
	if len(packet) > s.maxPacket || !whole {
		return nil, &PacketError{s.line, fmt.Sprintf("is longer than a packet, which has at most %d bytes", s.maxPacket)}
	}
	return packet, nil
}

func separatesBytes(r rune) bool { return strings.ContainsRune(" \t:,\"\u00a0\ufeff\x1a", r) }

// readLine returns a line without its end. It keeps only the start of one that is too long.
func (s *PacketScanner) readLine() (line []byte, whole bool, err error) {
	if s.in == nil {
		s.in = decodeIfMarked(bufio.NewReader(s.src))
	}
	for limit := maxBytesPerByte * (s.maxPacket + 8); ; {
		c, err := s.in.ReadByte()
		skip := c == '\n' && s.afterCR
		s.afterCR = c == '\r'
		switch {
		case errors.Is(err, io.EOF) && len(bytes.TrimFunc(line, separatesBytes)) > 0:
			return line, len(line) < limit, nil
		case err != nil:
			return nil, false, err
		case skip:
		case c == '\n' || c == '\r':
			return line, len(line) < limit, nil
		case len(line) < limit:
			line = append(line, c)
		}
	}
}

// decodeIfMarked turns UTF-16 into UTF-8. It looks at one byte, so that it waits for no more than a line has.
func decodeIfMarked(in *bufio.Reader) *bufio.Reader {
	if first, _ := in.Peek(1); len(first) == 0 || first[0] < 0xfe {
		return in
	}
	return bufio.NewReader(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
}
