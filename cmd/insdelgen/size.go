package main

import (
	"fmt"
	"math/big"
	"regexp"
	"sort"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/model"
)

// A size is the text of a flag such as 64, 1k, 1KB or 64 bytes.
type size string

// A bit's b is read as a byte's, since people type both.
var (
	sizeText = regexp.MustCompile(`^(?i)(-?\d{1,30}(?:\.\d{1,9})?) ?([kmg]i?)? ?(b|bytes?|bits?|symbols?|bases?)?$`)
	unitWord = regexp.MustCompile(`^(?i)([kmg]i?)?(b|bytes?|bits?|symbols?|bases?)$`)
)

// Decode implements kong.MapperValue. The unit may be a word of its own.
func (s *size) Decode(ctx *kong.DecodeContext) error {
	var text string
	err := ctx.Scan.PopValueInto("size", &text)
	if next, ok := ctx.Scan.Peek().Value.(string); ok && unitWord.MatchString(next) && strings.Trim(text, "0123456789.") == "" {
		text += " " + ctx.Scan.Pop().String()
	}
	*s = size(text)
	return err
}

// A quantity is a size, read.
type quantity struct {
	n         int
	unitBits  int  // zero if no unit was given, or the unit is the symbol
	inSymbols bool // the latter
}

func (s size) read(flag string) (quantity, error) {
	m := sizeText.FindStringSubmatch(strings.TrimSpace(string(s)))
	if m == nil {
		return quantity{}, fmt.Errorf("%s %q: must be a number, or a number of bytes as in 32B or 4KiB", flag, s)
	}
	n, _ := new(big.Rat).SetString(m[1])
	if m[2] != "" {
		n.Mul(n, big.NewRat(1<<(10*(1+strings.Index("kmg", strings.ToLower(m[2][:1])))), 1))
	}
	switch {
	case !n.IsInt():
		return quantity{}, fmt.Errorf("%s %s: is no whole number, since k is 1024", flag, s)
	case n.Num().BitLen() > 27:
		return quantity{}, s.outOfRange(flag)
	}
	unitBits := map[string]int{"b": 8, "byte": 8, "bit": 1}[strings.TrimSuffix(strings.ToLower(m[3]), "s")]
	if unitBits == 0 && m[3] == "" && len(m[2]) == 2 { // Ki
		unitBits = 8
	}
	return quantity{int(n.Num().Int64()), unitBits, unitBits == 0 && m[3] != ""}, nil
}

func (s size) outOfRange(flag string) error {
	return fmt.Errorf("%s %s: must be 1B to %dKiB; try %s 1KiB", flag, s, model.MaxMessageBits>>13, flag)
}

// reading says how a k was read, if it might have meant 1000.
func (s size) reading(flag string) string {
	m := sizeText.FindStringSubmatch(strings.TrimSpace(string(s)))
	if m == nil || len(m[2]) != 1 {
		return ""
	}
	q, _ := s.read(flag)
	return fmt.Sprintf("%s %s is read as %d%s, since k is 1024", flag, s, q.n,
		map[int]string{8: " bytes", 1: " bits"}[q.unitBits])
}

// bytesReading is reading for a flag that counts bytes even where it names symbols.
func (s size) bytesReading(flag string) string {
	if q, err := s.read(flag); err == nil && q.inSymbols {
		return fmt.Sprintf("%s %s is read as %s, since the flag counts bytes", flag, s, plural.Count(q.n, "byte"))
	}
	return s.reading(flag)
}

// bytes returns a size whose unit is the byte unless it names another.
func (s size) bytes(flag string) (int, error) {
	q, err := s.read(flag)
	if q.unitBits == 1 {
		q.n = model.CeilDiv(q.n, 8)
	}
	if err == nil && q.n < 1 {
		err = s.outOfRange(flag)
	}
	return q.n, err
}

// symbols returns a size whose unit is the symbol unless it names another. Bytes
// or bits then ask for the fewest symbols that can hold them.
func (s size) symbols(flag string, alphabet int) (int, error) {
	q, err := s.read(flag)
	if err != nil || q.unitBits == 0 {
		return q.n, err
	}
	bits, width := q.n*q.unitBits, model.Params{Alphabet: alphabet}.SymbolBits()
	if bits < 1 || bits > model.MaxMessageBits {
		return 0, s.outOfRange(flag)
	}
	least := model.CeilDiv(bits, width)
	if alphabet == 1<<width {
		return least, nil
	}
	return least + sort.Search(model.CeilDiv(bits, width-1)-least, func(i int) bool {
		return new(big.Int).Exp(big.NewInt(int64(alphabet)), big.NewInt(int64(least+i)), nil).BitLen() > bits
	}), nil
}
