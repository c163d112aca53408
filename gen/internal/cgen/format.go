package cgen

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// maxLiteral is the longest string that every C99 compiler takes.
const maxLiteral = 4095

// initializer returns the lines of an initializer, with so many entries on each.
func initializer[T any](entries []T, perLine int, format func(T) string) string {
	var lines []string
	for chunk := range slices.Chunk(entries, perLine) {
		line := "   "
		for _, e := range chunk {
			line += " " + format(e) + ","
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func byteLines(data []byte) string {
	return initializer(data, 16, func(b byte) string { return fmt.Sprintf("0x%02x", b) })
}

func tripleLines(data [][3]byte) string {
	return initializer(data, 4, func(t [3]byte) string { return fmt.Sprintf("{0x%02x, 0x%02x, 0x%02x}", t[0], t[1], t[2]) })
}

// textLines returns what follows the equals sign of an array of dots and digits.
func textLines(text string) string {
	if len(text) > maxLiteral {
		return " {\n" + initializer([]byte(text), 16, func(c byte) string { return fmt.Sprintf("%q", c) }) + "\n}"
	}
	if len(text) <= 48 {
		return fmt.Sprintf(" %q", text)
	}
	var lines string
	for line := range slices.Chunk([]byte(text), 90) {
		lines += fmt.Sprintf("\n    %q", line)
	}
	return lines
}

var trailingComment = regexp.MustCompile(`^( *[^ /].*?) +(// .*)$`)

// alignComments lines up the comments that end neighbouring lines, as gofmt does.
func alignComments(source string) string {
	lines := strings.Split(source, "\n")
	for first := 0; first < len(lines); first++ {
		var block [][]string
		width := 0
		for _, line := range lines[first:] {
			parts := trailingComment.FindStringSubmatch(line)
			if parts == nil {
				break
			}
			block, width = append(block, parts), max(width, len(parts[1]))
		}
		for _, parts := range block {
			lines[first] = fmt.Sprintf("%-*s %s", width, parts[1], parts[2])
			first++
		}
	}
	return strings.Join(lines, "\n")
}
