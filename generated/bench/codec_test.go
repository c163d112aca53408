package bench

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
	"unsafe"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/bench/boundary"
	"github.com/insdelgen/insdelgen/generated/bench/control"
	"github.com/insdelgen/insdelgen/generated/bench/longer"
	"github.com/insdelgen/insdelgen/generated/bench/matching"
	"github.com/insdelgen/insdelgen/generated/bench/page"
	"github.com/insdelgen/insdelgen/generated/bench/paired"
	"github.com/insdelgen/insdelgen/generated/bench/radio"
	"github.com/insdelgen/insdelgen/generated/bench/random"
	"github.com/insdelgen/insdelgen/generated/bench/repetition"
	"github.com/insdelgen/insdelgen/generated/bench/rougher"
	"github.com/insdelgen/insdelgen/generated/dna"
	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/separator"
	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/generated/single"
	"github.com/insdelgen/insdelgen/generated/typed"
	"github.com/insdelgen/insdelgen/model"
	library "github.com/insdelgen/insdelgen/model/codec"
	"github.com/insdelgen/insdelgen/model/plan"
)

// A codec is an emitted package, on slices.
type codec struct {
	dir    string
	encode func(word, msg []byte)
	decode func(msg, received []byte) (int, error)
}

var codecs = map[string]codec{
	"kib":        newCodec("../kib", kib.Encode, new(kib.Decoder).Decode),
	"serial":     newCodec("../serial", serial.Encode, new(serial.Decoder).Decode),
	"radio":      newCodec("radio", radio.Encode, new(radio.Decoder).Decode),
	"page":       newCodec("page", page.Encode, new(page.Decoder).Decode),
	"paired":     newCodec("paired", paired.Encode, new(paired.Decoder).Decode),
	"separator":  newCodec("../separator", separator.Encode, new(separator.Decoder).Decode),
	"boundary":   newCodec("boundary", boundary.Encode, new(boundary.Decoder).Decode),
	"matching":   newCodec("matching", matching.Encode, new(matching.Decoder).Decode),
	"random":     newCodec("random", random.Encode, new(random.Decoder).Decode),
	"control":    newCodec("control", control.Encode, new(control.Decoder).Decode),
	"repetition": newCodec("repetition", repetition.Encode, new(repetition.Decoder).Decode),
	"dna":        newCodec("../dna", dna.Encode, new(dna.Decoder).Decode),
	"single":     newCodec("../single", single.Encode, new(single.Decoder).Decode),
	"typed":      newCodec("../typed", typed.Encode, new(typed.Decoder).Decode),
	"longer":     newCodec("longer", longer.Encode, new(longer.Decoder).Decode),
	"rougher":    newCodec("rougher", rougher.Encode, new(rougher.Decoder).Decode),
}

// newCodec views slices as the arrays of a package, which they must be as long as.
func newCodec[Word, Message any](dir string, encode func(*Word, *Message), decode func(*Message, []byte) (int, error)) codec {
	return codec{
		dir,
		func(word, msg []byte) { encode((*Word)(unsafe.Pointer(&word[0])), (*Message)(unsafe.Pointer(&msg[0]))) },
		func(msg, received []byte) (int, error) { return decode((*Message)(unsafe.Pointer(&msg[0])), received) },
	}
}

// A job is a codec with its inputs.
type job struct {
	codec
	code                     *model.Code
	messages, words, damaged [inputs][]byte
}

func newJob(b *testing.B, name string) *job { return codecs[name].job(b) }

func (c codec) job(b *testing.B) *job {
	j := &job{codec: c}
	text, err := os.ReadFile(filepath.Join(j.dir, model.LockName))
	if err != nil {
		b.Fatal(err)
	}
	lock, err := model.ReadLock(bytes.NewReader(text))
	if err == nil {
		j.code, err = plan.Open(b.Context(), lock)
	}
	if err != nil {
		b.Fatal(err)
	}
	random := rand.New(rand.NewPCG(2, 2))
	for i := range inputs {
		j.messages[i], j.words[i] = damage.Word(random, lock.MessageLen, lock.Alphabet), make([]byte, lock.CodewordLen)
		j.encode(j.words[i], j.messages[i])
		j.damaged[i] = damage.Anywhere(random, j.words[i], lock.MaxEdits, lock.Alphabet)
		got := make([]byte, lock.MessageLen)
		if _, err := j.decode(got, j.damaged[i]); err != nil || !bytes.Equal(got, j.messages[i]) {
			b.Fatalf("input %d does not decode: %v", i, err)
		}
	}
	return j
}

func (j *job) run(b *testing.B) {
	word, msg := slices.Clone(j.words[0]), slices.Clone(j.messages[0])
	measure(b, "encode", func(i int) { j.encode(word, j.messages[i]) })
	measure(b, "clean", func(i int) { j.decode(msg, j.words[i]) })
	measure(b, "repair", func(i int) { j.decode(msg, j.damaged[i]) })
}

func BenchmarkEmitted(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(codecs)) {
		b.Run(name, func(b *testing.B) { newJob(b, name).run(b) })
	}
}

func BenchmarkReference(b *testing.B) {
	for _, name := range []string{"kib", "separator"} {
		b.Run(name, func(b *testing.B) {
			j := newJob(b, name)
			var messages, damaged [inputs][]model.Symbol
			for i := range inputs {
				messages[i], damaged[i] = widen(j.messages[i]), widen(j.damaged[i])
			}
			measure(b, "encode", func(i int) { j.code.Encode(messages[i]) })
			measure(b, "repair", func(i int) { j.code.Decode(damaged[i]) })
		})
	}
}

// BenchmarkLibrary times package codec, which is also the codec of the commands. It reports the ratio to
// the emitted package.
func BenchmarkLibrary(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(codecs)) {
		b.Run(name, func(b *testing.B) {
			j := newJob(b, name)
			c, err := library.New(j.code)
			if err != nil {
				b.Fatal(err)
			}
			word, msg := slices.Clone(j.words[0]), slices.Clone(j.messages[0])
			compare(b, "encode", "emitted", func(i int) { c.Encode(word, j.messages[i]) }, func(i int) { j.encode(word, j.messages[i]) })
			compare(b, "clean", "emitted", func(i int) { c.Decode(msg, j.words[i]) }, func(i int) { j.decode(msg, j.words[i]) })
			compare(b, "repair", "emitted", func(i int) { c.Decode(msg, j.damaged[i]) }, func(i int) { j.decode(msg, j.damaged[i]) })
		})
	}
}

func widen(word []byte) (symbols []model.Symbol) {
	for _, s := range word {
		symbols = append(symbols, model.Symbol(s))
	}
	return symbols
}

func BenchmarkPacked(b *testing.B) {
	j := newJob(b, "radio")
	var messages, words, damaged [inputs][]byte
	for i := range inputs {
		messages[i], words[i], damaged[i] = pack(j.messages[i]), pack(j.words[i]), pack(j.damaged[i])
	}
	d, word, msg := new(radio.Decoder), new([radio.PackedCodewordLen]byte), new([radio.PackedMessageLen]byte)
	measure(b, "encode", func(i int) { radio.EncodePacked(word, (*[radio.PackedMessageLen]byte)(messages[i])) })
	measure(b, "clean", func(i int) { d.DecodePacked(msg, words[i], radio.CodewordLen) })
	measure(b, "repair", func(i int) { d.DecodePacked(msg, damaged[i], len(j.damaged[i])) })
}

func pack(bits []byte) []byte {
	packed := make([]byte, (len(bits)+7)/8)
	for i, bit := range bits {
		packed[i/8] |= bit << (7 - i%8)
	}
	return packed
}

// BenchmarkSlowest climbs towards the received word that takes longest, whether or
// not it decodes. It may delete, insert and change more symbols than the code repairs.
func BenchmarkSlowest(b *testing.B) {
	j, random := newJob(b, "kib"), rand.New(rand.NewPCG(3, 3))
	msg := slices.Clone(j.messages[0])
	cost := func(received []byte) time.Duration {
		least := time.Hour
		for range 5 {
			start := time.Now()
			for range 4 {
				j.decode(msg, received)
			}
			least = min(least, time.Since(start))
		}
		return least
	}
	slowest := j.words[0]
	for try := range 8000 {
		next := damage.Anywhere(random, j.words[try%inputs], try%(kib.MaxEdits+1), kib.Alphabet)
		if try > 2000 {
			next = slices.Clone(slowest)
		}
		for range random.IntN(8) {
			next[random.IntN(len(next))] ^= byte(random.IntN(128)) << 1 // no fixed bit
		}
		if cost(next) > cost(slowest) {
			slowest = next
		}
	}
	measure(b, "kib", func(int) { j.decode(msg, slowest) })
}
