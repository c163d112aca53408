//go:build gc && !purego && !tinygo

package rt

import (
	"bytes"
	"encoding/binary"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// A caller makes arguments that need not fit each other. Each slice ends at a guard page, and
// has bytes before it that must not change.
type caller struct {
	*rand.Rand
	room    func(int) []byte
	margins [][]byte
}

// stepLen is the size of an entry for AVX-512 of ShuffleBlocks.
const stepLen = 178

var margin = bytes.Repeat([]byte{0x5a}, 64)

// size is often small, often near a multiple of unit, and sometimes anything.
func (c *caller) size(unit, most int) int {
	return [...]int{c.IntN(10), unit * c.IntN(most/unit+1), unit * c.IntN(most/unit+1), c.IntN(most + 1)}[c.IntN(4)]
}

func (c *caller) bytes(n int) []byte {
	b := c.room(len(margin) + n)
	c.margins = append(c.margins, b[:copy(b, margin)])
	for i, limit := len(margin), 1<<c.IntN(9); i < len(b) && i < 1000; i++ {
		b[i] = byte(c.IntN(limit))
	}
	return b[len(margin):]
}

func (c *caller) some() []byte       { return c.bytes(c.size(32, 400)) }
func (c *caller) number() int        { return c.IntN(1+c.IntN(80)) - c.IntN(2) }
func (c *caller) table(n int) string { b := c.bytes(n); return unsafe.String(unsafe.SliceData(b), n) }
func (c *caller) near(n int) int     { return max(n-c.IntN(2)*c.IntN(1+c.IntN(70)), 0) }
func (c *caller) pairs(n int) []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(c.bytes(2*n)))), n)
}

// rows returns rows of a word, which need not be distinct or in it.
func (c *caller) rows() (rows []uint16) {
	for range c.IntN(8) {
		rows = append(rows, uint16(c.IntN(20)))
	}
	return rows
}

func (c *caller) code(fieldLen int) (code ReedSolomon, parityLen int) {
	code = ReedSolomon{c.table(c.near(fieldLen)), c.table(c.near(helperPowers + 1024)), c.number(), c.number() % 15}
	return code, max(code.Roots*code.Columns, 0)
}

// kernelCallers has a call for every exported function that can reach assembly.
var kernelCallers = map[string]func(c *caller){
	"AccumulateWide": func(c *caller) { AccumulateWide(c.number(), c.some()) },
	"AddProducts": func(c *caller) {
		size, rows := c.size(64, 400), c.IntN(7)
		AddProducts(c.bytes(c.near(size*rows)), [][]byte{c.bytes(size), c.bytes(c.near(size))}, c.bytes(c.near(2*rows)))
	},
	"Deposit": func(c *caller) { Deposit(c.table(c.size(chunkLen, 100)), c.bytes(c.IntN(30)), c.bytes(c.IntN(30))) },
	"Extract": func(c *caller) {
		Extract(c.table(c.size(chunkLen, 100)), c.bytes(c.IntN(30)), c.bytes(c.IntN(30)), new(uint64))
	},
	"ShuffleBlocks": func(c *caller) {
		count, dstLen, srcLen, gathers := c.IntN(4), c.IntN(130), c.IntN(130), c.IntN(2)
		wide, narrow := c.near(stepLen*(1+c.IntN(2))), c.near(10+32*(6+4*gathers))
		table := c.bytes(12 + wide + narrow)
		for i, n := range []int{count, dstLen, srcLen, gathers, wide, narrow} {
			binary.LittleEndian.PutUint16(table[2*i:], uint16(n))
		}
		for i := 12 + wide; i+1 < min(12+wide+10, len(table)); i += 2 {
			table[i], table[i+1] = byte(c.IntN(1+c.IntN(50))), 0
		}
		ShuffleBlocks(unsafe.String(&table[0], len(table)), c.bytes(c.near(count*dstLen)), c.bytes(c.near(count*srcLen)))
	},
	"FoldedProduct": func(c *caller) {
		columns, rows, roots := c.number()%20, c.IntN(150), c.IntN(40)
		FoldedProduct(c.table(c.near((rows+3)/4*64*((roots+15)/16))), c.table(c.near(helperPowers)), c.table(c.near(256*32)),
			columns, c.bytes(c.near(columns*roots)), c.bytes(c.near(columns*rows)))
	},
	"Shuffle":     func(c *caller) { Shuffle(c.table(c.size(stepLen, 600)), c.bytes(c.IntN(130)), c.bytes(c.IntN(130))) },
	"MarkNonZero": func(c *caller) { MarkNonZero(c.bytes(c.IntN(50)), c.some()) },
	"MarkOdd":     func(c *caller) { MarkOdd(c.bytes(c.IntN(50)), c.some()) },
	"MomentWide":  func(c *caller) { MomentWide(c.some()) },
	"Pack":        func(c *caller) { Pack(c.IntN(3), c.bytes(c.IntN(50)), c.some()) },
	"Unpack":      func(c *caller) { Unpack(c.IntN(3), c.some(), c.bytes(c.IntN(50))) },
	"StepsWide":   func(c *caller) { StepsWide(c.number(), c.some(), c.some()) },
	"PairParity": func(c *caller) {
		PairParity(c.table(c.near(128+(2+2*c.IntN(2))*tileMatrixLen)), 3*c.number(),
			c.number()%3, c.some(), c.bytes(c.size(256, 1200)))
	},
	"Product": func(c *caller) {
		columns, rows := c.number()%30, c.IntN(40)
		Product(c.table(c.near((rows+3)/4*64*c.IntN(4))), c.table(c.near(helperPowers)),
			columns, c.some(), c.bytes(c.near(max(columns, 0)*rows)))
	},
	"RepairBytes": func(c *caller) {
		code, n := c.code(byteLogs + 256)
		RepairBytes(code, c.bytes(c.near(2*n)), c.bytes(c.near(n)), c.rows(), c.pairs(n), c.bytes(c.near(3*code.Roots+2*n)))
	},
	"NarrowPairParity": func(c *caller) {
		NarrowPairParity(c.table(c.near(narrowTableLen)), c.number(),
			c.IntN(4), c.bytes(c.near(128)), c.bytes(c.near(2*c.IntN(300))))
	},
	"RepairPairs": func(c *caller) {
		code, n := c.code(2 * (towerHighPowers + 256))
		RepairPairs(code, c.bytes(c.near(4*n)), c.bytes(c.near(2*n)), c.rows(), c.pairs(c.near(6*code.Roots+6)))
	},
}

// A function may panic on arguments that do not fit, but must touch no memory outside them.
func TestNoArgumentsAreUnsafe(t *testing.T) {
	WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		for name, call := range kernelCallers {
			c, returned := &caller{Rand: rand.New(rand.NewPCG(10, 10)), room: room}, 0
			for trial := range 1500 {
				func() {
					defer func() {
						if fault, ok := recover().(interface{ Addr() uintptr }); ok {
							t.Fatalf("%s, trial %d: %v", name, trial, fault)
						}
					}()
					c.margins = nil
					call(c)
					returned++
				}()
				if slices.ContainsFunc(c.margins, func(b []byte) bool { return !bytes.Equal(b, margin) }) {
					t.Fatalf("%s, trial %d: wrote before a slice", name, trial)
				}
			}
			if returned < 15 {
				t.Errorf("%s: only %d calls returned, so few can have reached a kernel", name, returned)
			}
		}
	})
}

// Any other exported function must reach assembly only through those.
func TestEveryKernelCallerIsListed(t *testing.T) {
	names, _ := filepath.Glob("*.go")
	bodies := map[string]*ast.BlockStmt{}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") || strings.HasSuffix(name, "_other.go") {
			continue
		}
		tree, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range tree.Decls {
			if f, ok := d.(*ast.FuncDecl); ok && f.Recv == nil {
				bodies[f.Name.Name] = f.Body
			}
		}
	}
	var reaches func(name string, seen map[string]bool) bool
	reaches = func(name string, seen map[string]bool) bool {
		body, declared := bodies[name]
		if !declared || seen[name] || kernelCallers[name] != nil {
			return false
		}
		seen[name] = true
		if body == nil {
			return true
		}
		for n := range ast.Preorder(body) {
			if id, ok := n.(*ast.Ident); ok && reaches(id.Name, seen) {
				return true
			}
		}
		return false
	}
	for name := range bodies {
		if token.IsExported(name) && reaches(name, map[string]bool{}) {
			t.Errorf("%s reaches assembly, and is not in kernelCallers", name)
		}
	}
	if !reaches("markVectors", map[string]bool{}) {
		t.Error("the walk misses assembly")
	}
}

func TestGODEBUG(t *testing.T) {
	const all = unitAVX2 | unitBMI2 | unitGFNI
	for settings, want := range map[string]uint8{
		"": all, "cpu.sse3=off": all, "xcpu.avx2=off": all, "cpu.avx2=off,cpu.avx2=on": all, "cpu.all=off,cpu.all=on": all,
		"cpu.all=off": 0, "gctrace=0,cpu.avx2=off": 0, "cpu.avx=off,cpu.avx2=on": 0,
		"cpu.avx512f=off": unitAVX2 | unitBMI2, "cpu.all=off,cpu.avx=on,cpu.avx2=on,cpu.bmi2=on": unitAVX2 | unitBMI2,
	} {
		t.Setenv("GODEBUG", settings)
		if allowedUnits(all) != want {
			t.Errorf("%q leaves units %03b, want %03b", settings, allowedUnits(all), want)
		}
	}
}
