package bench

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/bench/control"
	"github.com/insdelgen/insdelgen/generated/bench/controlplain"
	"github.com/insdelgen/insdelgen/generated/bench/noisy"
	"github.com/insdelgen/insdelgen/generated/bench/noisyplain"
	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/serial"
)

// turn is the number of repairs that are timed together: few enough that other load spoils few turns.
const turn = inputs / 16

// repairs returns a job that repairs a turn of words of bytes, each after the given random changes.
func repairs(b *testing.B, c codec, messageLen, codewordLen, edits, substitutions int) func() {
	random, got := rand.New(rand.NewPCG(4, 4)), make([]byte, messageLen)
	var damaged [inputs][]byte
	for i := range damaged {
		msg, word := damage.Word(random, messageLen, 256), make([]byte, codewordLen)
		c.encode(word, msg)
		for _, at := range random.Perm(codewordLen)[:substitutions] {
			word[at] ^= byte(1 + random.IntN(255))
		}
		damaged[i] = damage.Anywhere(random, word, edits, 256)
		if _, err := c.decode(got, damaged[i]); err != nil || !bytes.Equal(got, msg) {
			b.Fatalf("input %d does not decode: %v", i, err)
		}
	}
	next := 0
	return func() {
		for _, received := range damaged[next:][:turn] {
			c.decode(got, received)
		}
		next = (next + turn) % inputs
	}
}

// BenchmarkSubstitutions times the repair of a whole budget, and gives its median ratio over
// alternate turns to that of two codes for the same message without substitutions: one with
// as many edits as give about the same length, and a shorter one.
func BenchmarkSubstitutions(b *testing.B) {
	for _, c := range []struct {
		name                 string
		mixed, same, shorter func()
	}{
		{
			"control",
			repairs(b, newCodec("", control.Encode, new(control.Decoder).Decode), control.MessageLen, control.CodewordLen, control.MaxEdits, control.MaxSubstitutions),
			repairs(b, newCodec("", controlplain.Encode, new(controlplain.Decoder).Decode), controlplain.MessageLen, controlplain.CodewordLen, controlplain.MaxEdits, 0),
			repairs(b, codecs["serial"], serial.MessageLen, serial.CodewordLen, serial.MaxEdits, 0),
		},
		{
			"noisy",
			repairs(b, newCodec("", noisy.Encode, new(noisy.Decoder).Decode), noisy.MessageLen, noisy.CodewordLen, noisy.MaxEdits, noisy.MaxSubstitutions),
			repairs(b, newCodec("", noisyplain.Encode, new(noisyplain.Decoder).Decode), noisyplain.MessageLen, noisyplain.CodewordLen, noisyplain.MaxEdits, 0),
			repairs(b, codecs["kib"], kib.MessageLen, kib.CodewordLen, kib.MaxEdits, 0),
		},
	} {
		b.Run(c.name, func(b *testing.B) {
			seconds := func(job func()) float64 {
				start := time.Now()
				job()
				return time.Since(start).Seconds()
			}
			var own, same, shorter []float64
			for b.Loop() {
				t := seconds(c.mixed)
				own, same, shorter = append(own, t*1e9/turn), append(same, t/seconds(c.same)), append(shorter, t/seconds(c.shorter))
			}
			for unit, values := range map[string][]float64{"ns/op": own, "x-same-length": same, "x-shorter": shorter} {
				slices.Sort(values)
				b.ReportMetric(values[len(values)/2], unit)
			}
		})
	}
}
