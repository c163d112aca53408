//go:build gc && !purego && !tinygo

package rt

import "testing"

// WithEachUnit runs a test with no kernels and with each set of them. Its slices end at a guard page.
func WithEachUnit(t *testing.T, test func(t *testing.T, room func(n int) []byte)) {
	withUnits(t, []uint8{0, unitAVX2, unitAVX2 | unitBMI2 | unitGFNI}, test)
}
