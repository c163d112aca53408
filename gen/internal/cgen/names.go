package cgen

import (
	"fmt"
	"slices"
	"strings"
)

// libraryHeaders are those of standard C, and those that they or Arduino.h include in turn. A file of
// such a name would hide one from the whole program.
var libraryHeaders = strings.Fields(`
	assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg stdatomic
	stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype
	alloca endian features newlib strings unistd arduino pgmspace`)

// libraryMacros are the names in the C library and POSIX that end as one of ours does.
var libraryMacros = strings.Fields("SEEK_END SEEK_DATA NO_DATA RLIMIT_DATA CMSG_DATA")

// checkNames returns an error if the header, or a name in it, would collide with the C library's.
func checkNames(name, header string) error {
	if slices.Contains(libraryHeaders, strings.ToLower(name)) {
		return fmt.Errorf("%s.h would hide the C library's header of that name; try --package codec", name)
	}
	for _, word := range token.FindAllString(header, -1) {
		if slices.Contains(libraryMacros, word) {
			return fmt.Errorf("%s.h would define %s, as the C library does; try --package codec", name, word)
		}
	}
	return nil
}
