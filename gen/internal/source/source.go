// Package source has what both back ends do to the text of source files. This file is all of it.
package source

import "strings"

// UnixLines returns text with its line ends as Git stores them. A checkout on
// Windows may have given the embedded sources others.
func UnixLines(text []byte) string { return strings.ReplaceAll(string(text), "\r\n", "\n") }

// Comment returns text as lines of comment that keep within so many columns.
func Comment(columns int, text string) string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, "// "+word)
		}
	}
	return strings.Join(lines, "\n")
}
