package marker

import (
	"crypto/subtle"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model/outer"
)

const (
	// maxSteered is the most fixed bits in the parity, and maxSteerLen the most bytes that
	// the bits which steer them may span. Together they limit the encoder's table.
	maxSteered  = 4096
	maxSteerLen = 2048
)

// A lever is a set of bits before the parity, and the fixed bits of the parity that flipping
// them flips. Its bytes are first a bitmap of the latter, and then the bytes before the parity
// from the last backwards.
type lever []byte

// steer chooses the steering bits, takes them out of Data, and sets Steering, SteerLen and
// Regular. Going back from the parity, it takes each bit of Data whose effect on the parity's
// fixed bits is no sum of the effects of those already taken. Codewords depend on that rule.
func (m *Mixed) steer(code *outer.Code) error {
	var fixed []int // bits of the parity
	for i, bit := range toBits(m.Fixed[m.dataLen():]) {
		if bit != 0 {
			fixed = append(fixed, i)
		}
	}
	if len(fixed) > maxSteered {
		return fmt.Errorf("layout: fixes %d bits of the parity, and the limit is %d", len(fixed), maxSteered)
	}
	// The lowest bit that levers[k] flips is fixed bit k.
	levers, missing, head := make([]lever, len(fixed)), len(fixed), (len(fixed)+7)/8
	for k, bit := range fixed {
		if m.implied(bit, code.RowBits()/8) {
			levers[k] = make(lever, head)
			levers[k][k/8], missing = 1<<(k%8), missing-1
		}
	}
	for effect := newEffects(code); missing > 0; m.SteerLen++ {
		at := m.dataLen() - 1 - m.SteerLen
		if at < 0 || m.SteerLen == maxSteerLen {
			return errors.New("layout: the marks in the parity cannot be met by every message")
		}
		for bit := byte(1); bit != 0 && missing > 0; bit <<= 1 {
			if m.Data[at]&bit == 0 {
				continue
			}
			l := make(lever, head+m.SteerLen+1)
			l[len(l)-1] = bit
			effect.store(l[:head], fixed, m.SteerLen, bit)
			if k := l.reduce(levers, 0); k >= 0 {
				levers[k], m.Data[at], missing = l, m.Data[at]^bit, missing-1
			}
		}
	}
	m.Regular, m.Steering = m.dataLen()-m.SteerLen, make([]byte, len(fixed)*m.SteerLen)
	for k, l := range slices.Backward(levers) {
		l = append(l, make([]byte, head+m.SteerLen-len(l))...)
		l.reduce(levers, k+1)
		row := m.Steering[k*m.SteerLen:][:m.SteerLen]
		levers[k] = l
		copy(row, l[head:])
		slices.Reverse(row)
	}
	return nil
}

// implied reports whether a fixed bit of the parity is in its first row, and is fixed in every
// other row too. The rows of an outer word add up to zero, so such a bit follows from the
// others and needs no steering, if their values add up to zero too.
func (m *Mixed) implied(bit, rowBytes int) bool {
	if bit >= 8*rowBytes {
		return false
	}
	mask, sum := byte(0x80)>>(bit%8), byte(0)
	for at := (m.dataLen() + bit/8) % rowBytes; at < m.PackedLen; at += rowBytes {
		if m.Fixed[at]&mask == 0 {
			return false
		}
		sum ^= m.Value[at]
	}
	return sum&mask == 0
}

// reduce adds levers to l until it flips no fixed bit from the given one on, and returns −1.
// It stops at a bit that has no lever, and returns that.
func (l lever) reduce(levers []lever, from int) int {
	for k := from; k < len(levers); k++ {
		if l[k/8]>>(k%8)&1 == 0 {
			continue
		}
		if levers[k] == nil {
			return k
		}
		subtle.XORBytes(l, l, levers[k])
	}
	return -1
}

// An effects computes the parity of single bits, ever further from the parity.
type effects struct {
	*outer.Code
	span      int     // bytes in an element
	row       int     // from the last before the parity
	remainder gf.Poly // the parity of a column whose only element is a 1 in that row
}

func newEffects(code *outer.Code) *effects {
	return &effects{Code: code, span: code.SymbolBits() / 8, remainder: slices.Clone(code.Generator()[1:])}
}

// store sets bit k of flips if the given bit, in the byte that has back bytes between it and
// the parity, flips bit fixed[k] of the parity. Back must not fall from call to call.
func (e *effects) store(flips []byte, fixed []int, back int, bit byte) {
	for ; e.row < back/e.span/e.Columns; e.row++ {
		lead := e.remainder[0]
		e.remainder = append(e.remainder[1:], 0)
		e.Field.AddScaled(e.remainder, e.Generator()[1:], lead)
	}
	column, value := e.Columns-1-back/e.span%e.Columns, gf.Elem(1)<<(8*(back%e.span)+bits.TrailingZeros8(bit))
	width := e.SymbolBits()
	for k, i := range fixed {
		if element := i / width; element%e.Columns == column {
			product := e.Field.Mul(value, e.remainder[element/e.Columns])
			flips[k/8] |= byte(product>>(width-1-i%width)&1) << (k % 8)
		}
	}
}
