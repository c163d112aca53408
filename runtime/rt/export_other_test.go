//go:build !linux || !amd64 || !gc || purego || tinygo

package rt

import "testing"

// WithEachUnit runs a test with the kernels that there are.
func WithEachUnit(t *testing.T, test func(t *testing.T, room func(n int) []byte)) {
	test(t, func(n int) []byte { return make([]byte, n) })
}
