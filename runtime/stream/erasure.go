package stream

// Products is the kernel of the erasure code, over GF(256) modulo 0x11D. dst has
// len(factors)/len(sources) rows back to back, each as long as a source. To row r it adds
// every source s times factors[s·rows+r].
type Products func(dst []byte, sources [][]byte, factors []byte)

// batch is how many sources the kernel gets at once. It is bound by its stores if they are few.
const batch = 16

// An Erasure makes spare frames, and rebuilds data frames from them. Data frame i of a group
// has the point i, and spare frame j, from 0, the point 255−j. A spare body is the sum of the
// data bodies, each divided by the sum of the two points. That is a Cauchy matrix, of which
// every square part has an inverse, so any spare frames replace as many data frames.
//
// It serves one goroutine.
type Erasure struct {
	products Products
	spare    int
	exp      [2 * 255]byte
	log      [256]byte // with 0 for 0, so that a product passes over a factor of zero

	sources       [][]byte // a batch,
	factors       []byte   // and its factors
	missing, used []byte   // points
	scales        []byte   // the logarithm of 1/w(y) for each missing y
}

// NewErasure returns the code for a number of spare frames.
func NewErasure(products Products, spare int) *Erasure {
	e := &Erasure{
		products: products, spare: spare, sources: make([][]byte, 0, batch), factors: make([]byte, 0, batch*spare),
		missing: make([]byte, spare), used: make([]byte, spare), scales: make([]byte, spare),
	}
	for i, x := 0, byte(1); i < 255; i, x = i+1, x<<1^x>>7*0x1d {
		e.exp[i], e.exp[255+i], e.log[x] = x, x, byte(i)
	}
	return e
}

// Add adds the bodies of the data frames from first on to the spare bodies, which lie back to back.
func (e *Erasure) Add(spares []byte, first int, data [][]byte) {
	for i, body := range data {
		y, factors := byte(first+i), e.queue(spares, body, e.spare)
		for j := range factors {
			factors[j] = e.exp[255-e.log[^byte(j)^y]]
		}
	}
	e.run(spares)
}

// queue adds a source to the batch, and returns room for its factors.
func (e *Erasure) queue(dst, source []byte, rows int) []byte {
	if len(e.sources) == batch {
		e.run(dst)
	}
	e.sources, e.factors = append(e.sources, source), e.factors[:len(e.factors)+rows]
	return e.factors[len(e.factors)-rows:]
}

func (e *Erasure) run(dst []byte) {
	if len(e.sources) > 0 {
		e.products(dst, e.sources, e.factors)
	}
	e.sources, e.factors = e.sources[:0], e.factors[:0]
}

// Rebuild fills in the bodies that are nil in data, with pieces of room. It returns false, and
// changes nothing, if fewer spares than that are not nil.
func (e *Erasure) Rebuild(room []byte, data, spares [][]byte) bool {
	e.missing, e.used = e.missing[:0], e.used[:0]
	for i, body := range data {
		if body == nil {
			if len(e.missing) == e.spare {
				return false
			}
			e.missing = append(e.missing, byte(i))
		}
	}
	for j, body := range spares {
		if body != nil && len(e.used) < len(e.missing) {
			e.used = append(e.used, ^byte(j))
		}
	}
	if len(e.used) < len(e.missing) || len(e.missing) == 0 {
		return len(e.missing) == 0
	}
	for k, y := range e.missing {
		e.scales[k] = 255 - e.weight(y)
	}
	size := len(spares[^e.used[0]])
	room = room[:len(e.missing)*size]
	clear(room)
	for i, body := range data {
		if body != nil {
			e.spread(room, byte(i), body)
		}
	}
	for _, x := range e.used {
		e.spread(room, x, spares[^x])
	}
	e.run(room)
	for k, y := range e.missing {
		data[y] = room[k*size:][:size:size]
	}
	return true
}

// weight returns the logarithm of w(z) = ∏(z+y)/∏(z+x), for the missing y and the used x.
func (e *Erasure) weight(z byte) byte {
	var sum uint
	used := e.used[:len(e.missing)]
	for k, y := range e.missing {
		sum += uint(e.log[z^y]) + 255 - uint(e.log[z^used[k]])
	}
	return byte(sum % 255)
}

// spread adds w(z)/(w(y)·(z+y)) times the body at z to each missing y. The partial fractions
// of w(z)/(z+y) show that the terms of every other data frame cancel in that sum.
func (e *Erasure) spread(dst []byte, z byte, body []byte) {
	weight, factors := uint(e.weight(z)), e.queue(dst, body, len(e.missing))
	for k, y := range e.missing {
		factors[k] = e.exp[(weight+uint(e.scales[k])+255-uint(e.log[z^y]))%255]
	}
}
