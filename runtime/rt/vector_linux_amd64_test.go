//go:build gc && !purego && !tinygo

package rt

import (
	"fmt"
	"syscall"
	"testing"
)

// guarded returns slices that end where the memory does, so that a stray access faults.
// It reuses each after eight calls.
func guarded(t *testing.T) func(n int) []byte {
	const size, page, count = 1 << 16, 4096, 8
	memory, err := syscall.Mmap(-1, 0, count*(size+page), syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_ANON|syscall.MAP_PRIVATE)
	for i := 0; i < count && err == nil; i++ {
		err = syscall.Mprotect(memory[i*(size+page)+size:][:page], syscall.PROT_NONE)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { syscall.Munmap(memory) })
	turn := 0
	return func(n int) []byte {
		end := turn%count*(size+page) + size
		turn++
		return memory[end-n : end : end]
	}
}

func withUnits(t *testing.T, levels []uint8, test func(*testing.T, func(int) []byte)) {
	present := vectorUnits
	defer func() { vectorUnits = present }()
	for _, vectorUnits = range levels {
		t.Run(fmt.Sprintf("units=%03b", vectorUnits), func(t *testing.T) {
			if vectorUnits&^present != 0 {
				t.Skip("this processor lacks them")
			}
			test(t, guarded(t))
		})
	}
}

func TestBitmapKernels(t *testing.T) { withUnits(t, []uint8{0, unitAVX2}, checkPacking) }
