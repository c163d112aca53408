// Package boundary builds the paper's binary affine code (Section 8): rows of an
// outer code, each tagged with a symbol of a synchronization string, stuffed with
// zeros and set behind a boundary. docs/internals/paper.md has the proof. Read boundary.go first.
package boundary

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the boundary family.
var Family = model.Family{Name: "boundary", Floor: floor, Search: search, Open: open}

const maxGroup = 1024

// A Layout is the lock's layout section.
type Layout struct {
	Group    int    `json:"group"`     // t: a zero follows every t bits
	SyncBits int    `json:"sync_bits"` // the size of a sync symbol
	SyncSeed uint64 `json:"sync_seed,string"`
}

type certificate struct {
	Damage int `json:"damage"`
}

// A Code is a boundary code. Zeros before the message fill the first row.
type Code struct {
	model.Params
	Layout
	Outer *outer.Code
	Sync  []int
}

func floor(req model.Request) (int, error) {
	if req.Alphabet != 2 {
		return 0, errors.New("needs --alphabet 2")
	}
	return req.MessageLen + 16*req.MaxEdits, nil
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	if _, err := floor(req); err != nil {
		return nil, err
	}
	layout, cert, err := model.ReadParts[Layout, certificate](parts, true)
	if err != nil {
		return nil, err
	}
	if cert.Damage != 2*req.MaxEdits {
		return nil, fmt.Errorf("%d edits are not proved: damage must be %d", req.MaxEdits, 2*req.MaxEdits)
	}
	return newCode(req.Params, layout, *parts.Outer)
}

func newCode(p model.Params, layout Layout, spec outer.Spec) (*Code, error) {
	if layout.Group < 1 || layout.Group > maxGroup || layout.SyncBits < 1 || layout.SyncBits > 16 {
		return nil, fmt.Errorf("layout: group must be 1 to %d, and sync_bits 1 to 16", maxGroup)
	}
	code, err := outer.OpenBytes(spec, p.MessageLen)
	if err != nil {
		return nil, err
	}
	if length := int64(code.Rows()) * int64(blockLen(layout, code.RowBits())); length > model.MaxCodewordLen {
		return nil, model.TooLong(length)
	}
	sync, err := syncString(code.Rows(), layout.SyncBits, 2*p.MaxEdits, layout.SyncSeed)
	return &Code{p, layout, code, sync}, err
}

func blockLen(l Layout, rowBits int) int {
	content := l.SyncBits + rowBits
	return l.Group + 2 + content + model.CeilDiv(content, l.Group)
}

// Len implements model.Scheme.
func (c *Code) Len() int { return c.Outer.Rows() * blockLen(c.Layout, c.Outer.RowBits()) }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts {
	return model.NewParts(c.Outer, c.Layout, certificate{2 * c.MaxEdits})
}

// fill returns the number of zeros before the message.
func (c *Code) fill() int {
	return (c.Outer.Rows()-c.Outer.ParityRows)*c.Outer.RowBits() - c.MessageLen
}

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol {
	word := slices.Concat(make([]model.Symbol, c.fill()), c.Outer.EncodeBits(msg))
	codeword := make([]model.Symbol, 0, c.Len())
	for i, symbol := range c.Sync {
		codeword = append(append(codeword, 0), slices.Repeat([]model.Symbol{1}, c.Group+1)...)
		content := gf.Regroup([]model.Symbol{model.Symbol(symbol)}, c.SyncBits, 1, c.SyncBits)
		for group := range slices.Chunk(append(content, word[i*c.Outer.RowBits():][:c.Outer.RowBits()]...), c.Group) {
			codeword = append(append(codeword, group...), 0)
		}
	}
	return codeword
}

// unstuffer returns a function that reads an outer word, and returns its erased rows.
func (c *Code) unstuffer(word []byte) func(received []byte) []uint16 {
	rows, rowBits := c.Outer.Rows(), c.Outer.RowBits()
	sync := outer.Table(c.Sync)
	claims := make([]byte, rows)
	content := make([]byte, c.SyncBits+rowBits)
	erased := make([]uint16, rows)
	return func(received []byte) []uint16 {
		return rt.ReadBlocks(rt.Blocks{Sync: sync, SyncBits: c.SyncBits, Group: c.Group, RowBytes: rowBits / 8},
			c.MaxEdits, word, received, claims, content, erased)
	}
}

// read returns the bits of the outer word, and its erased rows.
func (c *Code) read(received []model.Symbol) (bits []model.Symbol, erased []uint16) {
	bits = make([]model.Symbol, c.Outer.Rows()*c.Outer.RowBits())
	narrow, word := make([]byte, len(received)), make([]byte, len(bits)/8)
	for i, s := range received {
		narrow[i] = byte(s)
	}
	erased = c.unstuffer(word)(narrow)
	rt.SplitBits(1, bits, word)
	return bits[c.fill():], erased
}

// Screen implements model.Screener.
func (c *Code) Screen() model.Screen {
	unstuff := c.unstuffer(make([]byte, c.Outer.Rows()*c.Outer.RowBits()/8))
	return func(received []byte) bool { return len(unstuff(received)) <= c.Outer.Roots }
}

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	return c.Outer.DecodeBits(c.read(received))
}

// Certify implements model.Scheme.
func (c *Code) Certify(ctx context.Context) (string, error) {
	if err := checkSync(ctx, c.Sync, 2*c.MaxEdits); err != nil {
		return "", fmt.Errorf("%d edits are not proved: %w", c.MaxEdits, err)
	}
	if err := c.Outer.Covers(2*c.MaxEdits, c.MaxEdits); err != nil {
		return "", err
	}
	return fmt.Sprintf("the %d-bit symbols form a 1/2-synchronization string with no repeat within %d, so an edit does damage 2 at most, and %v repairs %d",
		c.SyncBits, 2*c.MaxEdits, c.Outer, c.Outer.Roots), nil
}

// DependsOnSeed serves model.Code.DependsOnSeed.
func (*Code) DependsOnSeed(model.Request) bool { return true }
