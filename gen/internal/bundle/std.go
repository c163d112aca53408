package bundle

import (
	"io/fs"
	"path"
	"sync"

	"github.com/insdelgen/insdelgen/runtime"
)

// std declares all of the standard library that emitted code may use. Checking
// against it needs no Go toolchain, takes no time, and refuses any other import.
var std = map[string]string{
	"fmt": `func Println(...interface{}) (int, error)`,
	"hash/crc32": `type Table [256]uint32
		const Castagnoli = 0x82f63b78
		var IEEETable *Table
		func MakeTable(uint32) *Table
		func Update(uint32, *Table, []byte) uint32`,
	"hash/maphash": `type Seed struct{ s uint64 }
		func MakeSeed() Seed
		func Bytes(Seed, []byte) uint64`,
	"io": `type Reader interface{ Read([]byte) (int, error) }
		type Writer interface{ Write([]byte) (int, error) }
		var EOF, ErrClosedPipe, ErrNoProgress, ErrShortWrite, ErrUnexpectedEOF error`,
	"math/bits": `func Len(uint) int
		func Len8(uint8) int
		func Len16(uint16) int
		func Len32(uint32) int
		func Len64(uint64) int
		func LeadingZeros32(uint32) int
		func LeadingZeros64(uint64) int
		func Mul64(x, y uint64) (hi, lo uint64)
		func OnesCount(uint) int
		func OnesCount8(uint8) int
		func OnesCount32(uint32) int
		func OnesCount64(uint64) int
		func Reverse8(uint8) uint8
		func Reverse64(uint64) uint64
		func ReverseBytes64(uint64) uint64
		func RotateLeft32(uint32, int) uint32
		func RotateLeft64(uint64, int) uint64
		func TrailingZeros(uint) int
		func TrailingZeros8(uint8) int
		func TrailingZeros32(uint32) int
		func TrailingZeros64(uint64) int`,
	"slices": `func Clone[S ~[]E, E interface{}](s S) S { return s }
		func Delete[S ~[]E, E interface{}](s S, i, j int) S { return s }
		func Equal[S ~[]E, E comparable](a, b S) bool { return false }
		func Insert[S ~[]E, E interface{}](s S, i int, v ...E) S { return s }`,
	"strconv": `func FormatInt(int64, int) string`,
	"strings": `func LastIndex(s, substr string) int`,
	"syscall": `func Getenv(string) (string, bool)`,
	"testing": `type T struct{}
		func (*T) Error(...interface{})
		func (*T) Errorf(string, ...interface{})
		func (*T) Fatalf(string, ...interface{})
		func AllocsPerRun(int, func()) float64`,
}

// stdMethods are those that the standard library may call through an interface.
var stdMethods = []string{"As", "Close", "Error", "Is", "Read", "String", "Temporary", "Timeout", "Unwrap", "Write"}

// importPaths maps the name of each package that emitted code may use to its path.
var importPaths = sync.OnceValue(func() map[string]string {
	paths := map[string]string{}
	for p := range std {
		paths[path.Base(p)] = p
	}
	dirs, _ := fs.ReadDir(runtime.Source, ".")
	for _, dir := range dirs {
		paths[dir.Name()] = runtimeRoot + dir.Name()
	}
	return paths
})
