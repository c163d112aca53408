package gf

// A Matrix is a list of rows of equal length.
type Matrix [][]Elem

// NewMatrix returns a zero matrix.
func NewMatrix(rows, columns int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]Elem, columns)
	}
	return m
}

// MulVec returns the row vector x·m.
func (f *Field) MulVec(x []Elem, m Matrix) []Elem {
	y := make([]Elem, len(m[0]))
	for i, c := range x {
		f.AddScaled(y, m[i], c)
	}
	return y
}

// Reduce brings m to reduced row echelon form in place. It returns the pivot
// columns, whose number is the rank.
func (f *Field) Reduce(m Matrix) (pivots []int) {
	for column := 0; len(pivots) < len(m) && column < len(m[0]); column++ {
		top := len(pivots)
		found := top
		for found < len(m) && m[found][column] == 0 {
			found++
		}
		if found == len(m) {
			continue
		}
		m[top], m[found] = m[found], m[top]
		lead := m[top][column]
		for i, a := range m[top] {
			m[top][i] = f.Div(a, lead)
		}
		for i, row := range m {
			if i != top {
				f.AddScaled(row, m[top], f.Neg(row[column]))
			}
		}
		pivots = append(pivots, column)
	}
	return pivots
}
