package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/insdelgen/insdelgen/internal/link"
)

// A streamID is the identity of a stream, which people see in hexadecimal.
type streamID uint32

// UnmarshalText implements encoding.TextUnmarshaler.
func (id *streamID) UnmarshalText(b []byte) error {
	n, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(string(b)), "0x"), 16, 32)
	if *id = streamID(n); err != nil {
		return fmt.Errorf("%q is no identity; give one in hexadecimal, as decode prints it", b)
	}
	return nil
}

func (id streamID) String() string { return fmt.Sprintf("%06x", uint32(id)) }

// check returns an error unless id, which may be nil, suits the streams of l.
func (id *streamID) check(l *link.Link) error {
	switch {
	case id == nil:
	case l.Code.Format == 1:
		return errors.New("--id: the lock is of format 1, whose streams have no identity")
	case *id>>l.Framing.IDBits() != 0:
		return fmt.Errorf("--id %v: an identity of this code has %d bits", id, l.Framing.IDBits())
	}
	return nil
}
