// Package separator builds the paper's linear code (Sections 6 and 7): the
// symbols of an outer codeword, each in a slot behind a run of zeros.
// docs/internals/linear.md has the proofs. Read separator.go first.
package separator

import (
	"context"
	"errors"
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the separator family.
var Family = model.Family{Name: "separator", Linear: true, Floor: floor, Search: search, Open: open}

const (
	maxSlots         = 1 << 18
	maxMatchingSlots = 1024
	maxRun           = 4096
	maxPrice         = 1 << 16
)

// certificate is the lock's certificate section.
type certificate struct {
	Damage int `json:"damage"`
	// Misread bounds the slots that are read from another slot: by the priced
	// walk for the fewest-edits decoder, and as Λ for the matching decoder.
	Misread int `json:"misread"`
	Price   int `json:"price,omitempty"`
}

// A Code is a separator code.
type Code struct {
	model.Params
	Outer    *outer.Code
	Matching bool  // it uses the paper's decoder
	Runs     []int // the zeros before each slot
	Slots    []int // the position of each slot
	Pattern  model.Pattern

	layout      layout
	certificate certificate
}

func floor(req model.Request) (int, error) {
	slots := req.MessageLen + damage(req.MaxEdits, req.Decoder == model.Matching, 0)
	if req.Decoder == model.Matching && slots > maxMatchingSlots/2 {
		return 0, errors.New("is too large for --decoder matching; use --decoder fewest-edits")
	}
	if slots > maxSlots { // no run may then be shorter than MaxEdits
		return (slots-1)*(req.MaxEdits+1) + 1, nil
	}
	return 2*slots - 1, nil
}

// damage returns twice the most wrong slots.
func damage(edits int, matching bool, misread int) int {
	if matching {
		return 2 * (2*misread + 7*edits)
	}
	return 2 * (2*misread + 2*edits)
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	l, cert, err := model.ReadParts[layout, certificate](parts, true)
	if err != nil {
		return nil, err
	}
	code, err := outer.Open(*parts.Outer, req.Alphabet, req.MessageLen)
	if err != nil {
		return nil, err
	}
	return newCode(req, l, code, cert)
}

func newCode(req model.Request, l layout, code *outer.Code, cert certificate) (*Code, error) {
	c := &Code{Params: req.Params, Outer: code, Matching: req.Decoder == model.Matching, layout: l, certificate: cert}
	if err := l.check(); err != nil {
		return nil, err
	}
	if req.Runs != "" && l.Source != req.Runs {
		return nil, fmt.Errorf("layout: the request asks for %s runs", req.Runs)
	}
	if cert.Price < 0 || cert.Price > maxPrice {
		return nil, fmt.Errorf("certificate: price must be 0 to %d", maxPrice)
	}
	if code.Len() > maxSlots && l.MinRun != l.MaxRun && l.MinRun < req.MaxEdits ||
		c.Matching && code.Len() > maxMatchingSlots || code.Len() > model.MaxCodewordLen/2 {
		return nil, fmt.Errorf("%d slots are too many", code.Len())
	}
	c.Runs = l.runs(code.Len(), c.Matching)
	var err error
	c.Slots, err = positions(c.Runs)
	if err != nil {
		return nil, err
	}
	isSlot := slotSet(c.Slots, 0)
	c.Pattern = model.Pattern{
		Fixed: string(model.Bitmap(c.Len(), func(i int) bool { return !isSlot[i] })),
		Value: string(model.Bitmap(c.Len(), func(int) bool { return false })),
		Len:   c.Len(),
	}
	return c, nil
}

// Len implements model.Scheme.
func (c *Code) Len() int { return c.Slots[len(c.Slots)-1] + 1 }

// EvenRuns reports whether the runs of zeros are all alike, unlike the paper's.
func (c *Code) EvenRuns() bool { return c.layout.Source == "" }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts { return model.NewParts(c.Outer, c.layout, c.certificate) }

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol {
	codeword := make([]model.Symbol, c.Len())
	for i, s := range c.Outer.Encode(msg) {
		codeword[c.Slots[i]] = s
	}
	return codeword
}

// read returns what the decoder takes each slot to hold.
func (c *Code) read(received []model.Symbol) (slots []model.Symbol, ok bool) {
	slots = make([]model.Symbol, len(c.Slots))
	if c.Matching {
		most := len(slots) + c.MaxEdits
		_, ok = rt.Match(outer.Table(c.Runs), slots, received,
			make([]int32, most), make([]uint16, len(slots)*most), make([]uint16, c.Len()+len(received)+1))
	} else {
		var word []model.Symbol
		word, _, ok = c.Pattern.Align(c.MaxEdits, received, func(s model.Symbol) bool { return s != 0 })
		for i := 0; ok && i < len(slots); i++ {
			slots[i] = word[c.Slots[i]]
		}
	}
	rt.Sanitize(c.Alphabet, slots)
	return slots, ok
}

// Screen implements model.Screener.
func (c *Code) Screen() model.Screen { return c.Pattern.Screen(c.MaxEdits, rt.MarkNonZero) }

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	slots, ok := c.read(received)
	if !ok {
		return nil, false
	}
	return c.Outer.Decode(slots, nil)
}

// Certify implements model.Scheme.
func (c *Code) Certify(ctx context.Context) (string, error) {
	var misread []int
	var err error
	if c.Matching {
		misread, err = undesired(ctx, c.Slots)
	} else {
		misread, err = overlaps(ctx, c.Slots, c.MaxEdits, c.certificate.Price)
	}
	if err != nil {
		return "", err
	}
	got := certificate{Misread: misread[len(c.Slots)-1], Price: c.certificate.Price}
	got.Damage = damage(c.MaxEdits, c.Matching, got.Misread)
	if err := c.Outer.Covers(got.Damage, c.MaxEdits); err != nil {
		return "", err
	}
	if got != c.certificate {
		return "", fmt.Errorf("the certificate should have damage %d and misread %d", got.Damage, got.Misread)
	}
	how := fmt.Sprintf("at most %d slots can be read from another", got.Misread)
	if c.Matching {
		how = fmt.Sprintf("the runs are a separator sequence with (Λ, a) = (%d, %d)", got.Misread, c.layout.MaxRun)
	}
	return fmt.Sprintf("%s, so at most %d slots are wrong, and %v repairs %d", how, got.Damage/2, c.Outer, c.Outer.Roots/2), nil
}

// DependsOnSeed serves model.Code.DependsOnSeed.
func (c *Code) DependsOnSeed(req model.Request) bool {
	return !c.EvenRuns() && req.Runs != model.SmallBiasRuns
}

// Advice serves model.Code.Advice.
func (c *Code) Advice(req model.Request) string {
	if req.Family == model.Auto || !c.EvenRuns() {
		return ""
	}
	return "equal runs of zeros are shortest here; for the paper's construction, add --runs random (Section 6) or --runs small-bias (Section 7)"
}
