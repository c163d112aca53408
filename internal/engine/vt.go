package engine

import (
	"github.com/insdelgen/insdelgen/model/vt"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A singleEdit follows templates/vt.go.tmpl.
type singleEdit struct {
	code       *vt.Code
	steps, msg []byte
}

func prepareVT(c *vt.Code) func() family {
	return func() family { return &singleEdit{c, make([]byte, c.Len()+1), make([]byte, c.MessageLen)} }
}

func (v *singleEdit) encode(body, msg []byte) {
	q := v.code.Alphabet
	clear(body)
	for _, r := range v.code.Runs {
		copy(body[r.At:], msg[r.From:][:r.Len])
	}
	_, moment := rt.MomentWide(body)
	rt.SetChecks(q, len(body), body, moment)
	switch {
	case q == 2:
	case isPowerOfTwo(q):
		rt.AccumulateWide(q, body)
	default:
		rt.Accumulate(q, body)
	}
}

func (v *singleEdit) stepsOf(word []byte) []byte {
	switch q := v.code.Alphabet; {
	case q == 2:
		return word
	case isPowerOfTwo(q):
		rt.StepsWide(q, v.steps, word)
	default:
		rt.Steps(q, v.steps, word)
	}
	return v.steps[:len(word)]
}

func (v *singleEdit) guess(body, received []byte) []byte {
	q := v.code.Alphabet
	switch {
	case len(received) == len(body):
		copy(body, received)
	case inAlphabet(q, received):
		steps := v.stepsOf(received)
		sum, moment := rt.MomentWide(steps)
		rt.UndoEdit(q, len(body), body, received, steps, sum, moment)
	case len(received) > len(body):
		rt.Remove(body, received, rt.FirstStranger(q, received))
	default:
		return nil
	}
	if !inAlphabet(q, body) {
		return nil
	}
	return v.check(nil, body)
}

func (v *singleEdit) check(_, body []byte) []byte {
	steps := v.stepsOf(body)
	if _, moment := rt.MomentWide(steps); !rt.ChecksFit(v.code.Alphabet, len(body), steps, moment) {
		return nil
	}
	for _, r := range v.code.Runs {
		copy(v.msg[r.From:], steps[r.At:][:r.Len])
	}
	return v.msg
}
