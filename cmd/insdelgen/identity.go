package main

import (
	"fmt"
	"strconv"
	"strings"
)

// A streamID is the identity of a stream, which people see in hexadecimal.
type streamID uint32

// UnmarshalText implements encoding.TextUnmarshaler.
func (id *streamID) UnmarshalText(b []byte) error {
	n, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(string(b)), "0x"), 16, 32)
	*id = streamID(n)
	if err != nil {
		return fmt.Errorf("%q is no identity; give one in hexadecimal, as decode prints it", b)
	}
	return nil
}

func (id streamID) String() string { return fmt.Sprintf("%06x", uint32(id)) }
