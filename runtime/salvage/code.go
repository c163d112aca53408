package salvage

// MaxOffers is the most messages that one search offers.
const MaxOffers = 16

// A Code describes a marker code.
type Code struct {
	Width       int // bits in a symbol
	Prefix, Len int // symbols of the message's copy, if it comes first, and of the rest
	Edits       int // the errors that the code is made for, from which their rates are guessed

	// Scattered is set if the code is made for many single errors and no holes.
	Scattered bool

	Fixed, Value string // the marks, as in rt.Align
	Period       int    // the least shift that the marks hardly show
	Again        int    // the last position from which they repeat exactly, or 0

	// The outer word is PadBits zeros, and then the bits of the symbols that are not marks.
	// If CellBits is set, it has that many for each symbol, marks included, and MessageMask
	// tells which of them carry the message.
	PadBits, CellBits int
	MessageMask       string

	Field                             string // for rt.TableEntry: α^i up to the order, and then the logarithms from 0
	ElementBits, Rows, Columns, Roots int

	Outer Outer // may be nil, which makes a search slower
}

// An Outer is a fast encoder of the outer code.
type Outer interface {
	// ComputeParity stores the parity rows of the data rows, with the high byte of an element first.
	ComputeParity(parity, data []byte)
}

// Work is the memory of a search. Its slices have the lengths that Code.Sizes and Code.WordBytes give.
type Work struct {
	Cells    []uint32
	Elements []Element
	Numbers  []uint16
	Bytes    []byte // room for an outer word, if the code has Parity
}

// Sizes returns the lengths of the slices of a Work.
func (c *Code) Sizes() (cells, elements, numbers int) {
	// A narrow lattice of modest size is kept whole. Any other keeps a row now and then.
	cells = max(min(c.Len+2, mostWholeRows)*narrowRow, (2*squareRoot(c.Len)+4)*(4+2*c.lanesFor(c.Len)))
	return cells + c.Roots + 1, c.Rows * c.Columns, c.Len + (c.Columns+7)*(c.Roots+1) + chienBatch
}

// WordBytes returns the length of Work.Bytes.
func (c *Code) WordBytes() int { return c.Rows * c.Columns * c.ElementBits / 8 }

// Effort returns the steps after which a search starts nothing new. The starts other than the
// likeliest get as many again. A step is a cell of the lattice or a product in the field.
func (c *Code) Effort() int64 {
	return stepsForARoot*int64(min(c.Roots, mostRootsPaid)) + stepsForAPosition*int64(c.Len) +
		syndromePasses*int64(c.Rows*c.Columns)*int64(c.Roots)
}

// Longest returns the length past which a received word is hopeless.
func (c *Code) Longest() int { return c.Prefix + c.Len + c.parityLen() + c.Edits }

// parityLen returns the number of symbols that the parity is worth.
func (c *Code) parityLen() int {
	rowBits := int64(c.Columns * c.ElementBits)
	return int(int64(c.Len) * int64(c.Roots) * rowBits / (int64(c.Rows)*rowBits - int64(c.PadBits)))
}

// lanesFor returns the lanes that follow holes of a total length, as far as that is worth it.
func (c *Code) lanesFor(holes int) int {
	return (max(min(holes, c.parityLen(), mostHoleLanes), 0) + driftLanes + group - 1) / group * group
}

// mark returns 1 if the low bit of a position is fixed, and its value.
func (c *Code) mark(at int) (fixed, value uint) {
	return uint(c.Fixed[at>>3]) >> (at & 7) & 1, uint(c.Value[at>>3]) >> (at & 7) & 1
}

// held returns how many bits of the outer word a position holds, and how many of the
// symbol's bits lie below them.
func (c *Code) held(at int) (count int, below uint) {
	if c.CellBits != 0 {
		return c.CellBits, 0
	}
	fixed := uint(c.Fixed[at>>3]) >> (at & 7) & 1
	return c.Width - int(fixed), fixed
}

// squareRoot rounds up.
func squareRoot(n int) (root int) {
	for root*root < n {
		root++
	}
	return root
}
