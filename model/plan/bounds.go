package plan

import (
	"math"

	"github.com/insdelgen/insdelgen/model"
)

// A Bound is a length to set beside the codes, for display only.
type Bound struct {
	Name string
	// Finite is set if the bound holds at these sizes. Otherwise it is a limit for
	// long codes, evaluated here as if its lower-order terms were zero.
	Finite  bool
	Meaning string
	Len     int64
}

// Bounds returns what the paper says of linear codes with these sizes.
func Bounds(p model.Params) []Bound {
	m, k, q := float64(p.MessageLen), float64(p.MaxEdits), float64(p.Alphabet)
	// The paper's codes meet a substitution with two edits. Its lower bounds know only edits.
	all := k + 2*float64(p.MaxSubstitutions)
	// Section 7 takes an outer code that repairs 100k errors, here Reed-Solomon.
	slots := m + 200*all
	run := math.Ceil(math.Pow(5*math.E*slots/(100*all), 3))

	exists := 2*m + all
	for m/exists > (1-all/exists)/2-entropy(all/exists)/math.Log2(q) {
		exists++
	}
	return []Bound{
		{"paper's constants", true, "the explicit code of Section 7", int64((run + 1) * slots)},
		{"existence", false, "a linear code this short exists (Section 4)", int64(exists)},
		{"half-Plotkin", false, "no linear code is shorter (Section 5)", int64(2*m + math.Ceil(k*q/(q-1)))},
		// Without its first k−1 symbols, the code still corrects one deletion.
		{"half-Singleton", true, "no linear code is shorter (Section 5)", int64(2*m + k - 1)},
	}
}

func entropy(x float64) float64 { return -x*math.Log2(x) - (1-x)*math.Log2(1-x) }
