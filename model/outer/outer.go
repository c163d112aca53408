// Package outer builds the outer code: a shortened BCH code, of which
// Reed-Solomon is the case that needs no extension field, interleaved in rows.
// It stands in for the paper's algebraic-geometry and Spielman codes, which
// are better only asymptotically. Read outer.go first.
package outer

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// maxWork limits the field products of one encoding or decoding.
const maxWork = 1 << 30

// A Spec is an outer code as the lock file states it.
type Spec struct {
	Alphabet  int `json:"alphabet"`
	Extension int `json:"extension"`  // degree of the field of the roots over the alphabet
	FirstRoot int `json:"first_root"` // the roots are α^FirstRoot and the next powers
	Roots     int `json:"roots"`      // the damage that it repairs: 1 for an erased row, 2 for a wrong one
	Columns   int `json:"columns"`    // symbols in a row
}

// A Code is an outer code for a given amount of data. A word is Pad zeros, which
// fill the first row and are not sent, then the data, then the parity.
type Code struct {
	Spec
	Field      *gf.Field // holds the roots; symbols are its first Alphabet elements
	DataLen    int
	ParityRows int

	generator func() gf.Poly
	table     func() string
}

// New checks spec and returns its code for dataLen symbols.
func New(spec Spec, dataLen int) (*Code, error) {
	base, err := gf.New(spec.Alphabet)
	if err != nil {
		return nil, fmt.Errorf("outer code: %w", err)
	}
	field, err := base.Extend(spec.Extension)
	if err != nil {
		return nil, fmt.Errorf("outer code: %w", err)
	}
	if spec.FirstRoot < 0 || spec.FirstRoot > 1 || spec.Roots < 1 || spec.Roots >= field.Size() ||
		spec.Columns < 1 || spec.Columns > dataLen {
		return nil, errors.New("outer code: first_root, roots or columns is out of range")
	}
	c := &Code{Spec: spec, Field: field, DataLen: dataLen}
	exponents := rootExponents(spec, field.Size()-1)
	c.ParityRows = len(exponents)
	if c.Rows() >= field.Size() {
		return nil, fmt.Errorf("outer code: GF(%d) is too small for %d rows", field.Size(), c.Rows())
	}
	if int64(c.Rows())*int64(c.Columns)*int64(c.ParityRows) > maxWork {
		return nil, fmt.Errorf("outer code: %d parity rows for %d symbols would be too slow", c.ParityRows, dataLen)
	}
	c.generator = sync.OnceValue(func() gf.Poly {
		g := gf.Poly{1}
		for _, e := range exponents {
			g = field.MulPoly(g, gf.Poly{1, field.Neg(field.Exp(e))})
		}
		return g
	})
	c.table = sync.OnceValue(func() string { return FieldTable(field) })
	return c, nil
}

// rootExponents lists the consecutive roots and their conjugates.
func rootExponents(spec Spec, order int) (exponents []int) {
	seen := make([]bool, order)
	for i := range spec.Roots {
		for e := (spec.FirstRoot + i) % order; !seen[e]; e = int(int64(e) * int64(spec.Alphabet) % int64(order)) {
			seen[e] = true
			exponents = append(exponents, e)
		}
	}
	return exponents
}

// Shortest returns the code for dataLen symbols that repairs the given damage and
// is shortest. Ties go to the smaller field.
func Shortest(alphabet, dataLen, damage int) (*Code, error) {
	return ShortestSpaced(alphabet, dataLen, damage, 0, dataLen)
}

// ShortestSpaced is Shortest for rows of at most maxColumns, with gap symbols between them.
func ShortestSpaced(alphabet, dataLen, damage, gap, maxColumns int) (*Code, error) {
	var best *Code
	bestLen := int64(math.MaxInt64)
	for extension, size := 1, int64(alphabet); size <= gf.MaxSize; extension, size = extension+1, size*int64(alphabet) {
		for first := 0; first <= 1 && damage < int(size); first++ {
			spec := Spec{Alphabet: alphabet, Extension: extension, FirstRoot: first, Roots: damage}
			parityRows := len(rootExponents(spec, int(size)-1))
			room := int(size) - 1 - parityRows
			if room < 1 {
				continue
			}
			least := bestLen
			for columns := (dataLen + room - 1) / room; columns <= maxColumns &&
				int64(parityRows)*int64(columns) < least; columns++ {
				rows := (dataLen+columns-1)/columns + parityRows
				if length := int64(parityRows)*int64(columns) + int64(gap*rows); length < least {
					spec.Columns, least = columns, length
				}
			}
			if c, err := New(spec, dataLen); err == nil {
				best, bestLen = c, least
			}
		}
	}
	if best == nil {
		return nil, fmt.Errorf("no outer code of a usable size gives %d symbols a distance of %d", dataLen, damage+1)
	}
	return best, nil
}

// Open is New for the outer code of a linear family, which must share its alphabet.
func Open(spec Spec, alphabet, dataLen int) (*Code, error) {
	if spec.Alphabet != alphabet {
		return nil, errors.New("outer code: has another alphabet than the code")
	}
	return New(spec, dataLen)
}

// OpenBytes is New for a Reed-Solomon code over GF(256) or GF(65536) that holds
// dataBits bits.
func OpenBytes(spec Spec, dataBits int) (*Code, error) {
	if spec.Alphabet != 256 && spec.Alphabet != 65536 || spec.Extension != 1 || spec.FirstRoot != 0 {
		return nil, errors.New("outer code: must be Reed-Solomon over GF(256) or GF(65536) with first_root 0")
	}
	return New(spec, (dataBits+spec.SymbolBits()-1)/spec.SymbolBits())
}

// SymbolBits returns the number of bits that hold a symbol.
func (s Spec) SymbolBits() int { return bits.Len(uint(s.Alphabet - 1)) }

// RowBits returns the number of bits that hold a row.
func (s Spec) RowBits() int { return s.Columns * s.SymbolBits() }

// Pad returns the number of zeros before the data.
func (c *Code) Pad() int { return (c.Columns - c.DataLen%c.Columns) % c.Columns }

// ParityLen returns the number of parity symbols.
func (c *Code) ParityLen() int { return c.ParityRows * c.Columns }

// Len returns the number of symbols that are sent.
func (c *Code) Len() int { return c.DataLen + c.ParityLen() }

// Rows returns the number of rows of a word.
func (c *Code) Rows() int { return (c.Pad() + c.Len()) / c.Columns }

// Generator returns the generator polynomial of a column.
func (c *Code) Generator() gf.Poly { return c.generator() }

// Encode returns data followed by its parity.
func (c *Code) Encode(data []gf.Elem) []gf.Elem {
	word := slices.Concat(make([]gf.Elem, c.Pad()), data, make([]gf.Elem, c.ParityLen()))
	column := make(gf.Poly, c.Rows())
	for x := range c.Columns {
		for y := range column {
			column[y] = word[y*c.Columns+x]
		}
		for y, r := range c.Field.Rem(column, c.Generator()) {
			word[len(word)-c.ParityLen()+y*c.Columns+x] = c.Field.Neg(r)
		}
	}
	return word[c.Pad():]
}

// Decode returns the data of a damaged word. Erased lists distinct doubtful
// rows, numbered from the last.
func (c *Code) Decode(received []gf.Elem, erased []uint16) ([]gf.Elem, bool) {
	word := slices.Concat(make([]gf.Elem, c.Pad()), received)
	data := word[c.Pad():][:c.DataLen]
	ok := rt.Repair(c.BCH(c.table()), word, c.Encode(data)[c.DataLen:], erased, make([]uint16, 5*(c.Roots+1)))
	return data, ok
}

// IsOverBytes reports whether rt.RepairBytes serves the code.
func (s Spec) IsOverBytes() bool { return s.Alphabet == 256 && s.Extension == 1 && s.FirstRoot == 0 }

// BCH describes the code to rt.Repair, given the FieldTable of its roots.
func (c *Code) BCH(field string) rt.BCH {
	return rt.BCH{
		Field: field, Order: c.Field.Size() - 1, Subfield: c.Alphabet, FirstRoot: c.FirstRoot,
		Roots: c.Roots, Columns: c.Columns, Span: 1,
	}
}

// String names the code, as in "Reed-Solomon (80, 64) over GF(256)".
func (c *Code) String() string {
	kind := "BCH"
	if c.Extension == 1 {
		kind = "Reed-Solomon"
	}
	name := fmt.Sprintf("%s (%d, %d) over GF(%d)", kind, c.Rows(), c.Rows()-c.ParityRows, c.Alphabet)
	if c.Columns > 1 {
		name += fmt.Sprintf(" in %d columns", c.Columns)
	}
	return name
}

// Covers returns an error unless the code repairs the damage that a certificate
// allows the given number of edits.
func (c *Code) Covers(damage, edits int) error {
	if damage > c.Roots {
		return fmt.Errorf("%d edits are not proved: the damage can reach %d, and the outer code repairs %d", edits, damage, c.Roots)
	}
	return nil
}
