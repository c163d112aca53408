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
	"bytes": `type Buffer struct{}
		func (*Buffer) Read([]byte) (int, error)
		func (*Buffer) Write([]byte) (int, error)
		func (*Buffer) Bytes() []byte
		func (*Buffer) Len() int
		type Reader struct{}
		func (*Reader) Read([]byte) (int, error)
		func NewReader([]byte) *Reader
		func Equal(a, b []byte) bool
		func Index(s, sep []byte) int
		func IndexByte([]byte, byte) int
		func Repeat([]byte, int) []byte`,
	"crypto/rand": `func Read([]byte) (int, error)`,
	"errors": `func New(string) error
		func Is(err, target error) bool
		func As(error, interface{}) bool`,
	"fmt": `func Println(...interface{}) (int, error)
		func Printf(string, ...interface{}) (int, error)`,
	"hash/crc32": `type Table [256]uint32
		var IEEETable *Table
		const IEEE, Castagnoli = 0xedb88320, 0x82f63b78
		func MakeTable(uint32) *Table
		func Update(uint32, *Table, []byte) uint32
		func ChecksumIEEE([]byte) uint32`,
	"hash/maphash": `type Seed struct{ s uint64 }
		type Hash struct{ seed Seed }
		func (*Hash) Sum64() uint64
		func (*Hash) Write([]byte) (int, error)
		func MakeSeed() Seed
		func Bytes(Seed, []byte) uint64
		func String(Seed, string) uint64`,
	"io": `type Reader interface{ Read([]byte) (int, error) }
		type Writer interface{ Write([]byte) (int, error) }
		type Closer interface{ Close() error }
		var EOF, ErrClosedPipe, ErrNoProgress, ErrShortWrite, ErrUnexpectedEOF error
		func ReadAll(Reader) ([]byte, error)
		func ReadFull(Reader, []byte) (int, error)`,
	"math": `const MaxInt8, MaxInt16, MaxInt32, MaxInt64 = 1<<7 - 1, 1<<15 - 1, 1<<31 - 1, 1<<63 - 1
		const MaxUint8, MaxUint16, MaxUint32, MaxUint64 = 1<<8 - 1, 1<<16 - 1, 1<<32 - 1, 1<<64 - 1
		const MinInt16, MinInt32 = -1 << 15, -1 << 31`,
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
	"slices": `type ordered interface{ ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 }
		func Clone[S ~[]E, E interface{}](s S) S { return s }
		func Contains[S ~[]E, E comparable](s S, v E) bool { return false }
		func Delete[S ~[]E, E interface{}](s S, i, j int) S { return s }
		func Equal[S ~[]E, E comparable](a, b S) bool { return false }
		func Index[S ~[]E, E comparable](s S, v E) int { return 0 }
		func Insert[S ~[]E, E interface{}](s S, i int, v ...E) S { return s }
		func Max[S ~[]E, E ordered](s S) E { return s[0] }
		func Min[S ~[]E, E ordered](s S) E { return s[0] }
		func Reverse[S ~[]E, E interface{}](s S) {}
		func Sort[S ~[]E, E ordered](s S) {}
		func SortFunc[S ~[]E, E interface{}](s S, cmp func(a, b E) int) {}`,
	"strconv": `func FormatInt(int64, int) string
		func FormatUint(uint64, int) string
		func Itoa(int) string`,
	"strings": `func LastIndex(s, substr string) int`,
	"syscall": `func Getenv(string) (string, bool)`,
	"testing": `type T struct{}
		func (*T) Error(...interface{})
		func (*T) Errorf(string, ...interface{})
		func (*T) Fatal(...interface{})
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
