//go:build gc && !purego && !tinygo

package rt

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"syscall"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
)

// The kernels that read tables of a layout are tested in package gen.

// guarded returns slices that end where the memory does, so that a stray access faults.
// It reuses each after eight calls.
func guarded(t *testing.T) func(n int) []byte {
	const size, page, count = 1 << 16, 4096, 8
	memory, err := syscall.Mmap(-1, 0, count*(size+page), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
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

func TestProductKernels(t *testing.T) {
	f, _ := gf.New(256)
	var image, source [256]byte
	for i, b := 0, 1; i < 255; i, b = i+1, b^b<<1^b>>7*0x11b {
		image[f.Exp(i)], source[b] = byte(b), byte(f.Exp(i))
	}
	var nibbles []byte
	for i := range 256 * 32 {
		nibbles = append(nibbles, byte(f.Mul(gf.Elem(i/32), gf.Elem(source[i%16<<(i/16%2*4)]))))
	}
	withUnits(t, []uint8{unitAVX2, unitAVX2 | unitGFNI}, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(5, 5))
		for trial := range 600 {
			columns, rows, checks := 1+trial%30, 1+r.IntN(40), 1+r.IntN(1+r.IntN(250))
			helper := bytes.Clone(nibbles)
			for i := range 192 {
				helper = append(helper, byte(16*(i%columns)+i/columns))
			}
			data, got, want := room(rows*columns), room(checks*columns), make([]byte, checks*columns)
			copy(data, randomBytes(r, len(data), 256))
			blockLen := (rows + 3) / 4 * 64
			matrix := make([]byte, (checks+15)/16*blockLen)
			for row := range rows {
				for check, a := range randomBytes(r, checks, 256) {
					matrix[check/16*blockLen+16*row+check%16] = image[a]
					for column := range columns {
						want[check*columns+column] ^= byte(f.Mul(gf.Elem(a), gf.Elem(data[row*columns+column])))
					}
				}
			}
			if !Product(string(matrix), string(helper), columns, got, data) || !bytes.Equal(got, want) {
				t.Fatalf("%d columns, %d rows, %d checks: the product is wrong", columns, rows, checks)
			}
		}
	})
}

func TestInterpolateKernel(t *testing.T) {
	f, _ := gf.New(256)
	table := make([]byte, byteLogs+256)
	for i := range 510 {
		table[i], table[byteLogs+int(f.Exp(i))] = byte(f.Exp(i)), byte(i%255)
	}
	withUnits(t, []uint8{unitAVX2 | unitGFNI}, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(6, 6))
		for trial := range 600 {
			columns, roots := 1+trial%30, 1+r.IntN(64)
			targets, sources := room(roots), room(1+r.IntN(roots))
			points := r.Perm(255)
			for i := range len(targets) + len(sources) {
				if i < roots {
					targets[i] = table[points[i]]
				} else {
					sources[i-roots] = table[points[i]]
				}
			}
			values, got, want := room(len(sources)*columns), room(roots*columns), make([]byte, roots*columns)
			copy(values, randomBytes(r, len(values), 2+trial%2*254))
			c := ReedSolomon{Field: string(table), Roots: roots, Columns: columns}
			interpolate(c, want, targets, sources, values, make([]byte, roots), make([]uint16, roots*columns))
			if !interpolateFast(c, got, targets, sources, values) || !bytes.Equal(got, want) {
				t.Fatalf("%d columns, %d targets, %d sources: the kernel differs", columns, roots, len(sources))
			}
		}
	})
}
