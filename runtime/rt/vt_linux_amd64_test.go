//go:build gc && !purego && !tinygo

package rt

import "testing"

func TestStepKernels(t *testing.T) { withUnits(t, []uint8{0, unitAVX2}, checkWideSteps) }
