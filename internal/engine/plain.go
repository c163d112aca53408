package engine

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/random"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// These families have no outer code.

// A repeater follows templates/repetition.go.tmpl.
type repeater struct {
	model.Params
	msg []byte
}

func prepareRepetition(p model.Params) func() family {
	return func() family { return &repeater{p, make([]byte, p.MessageLen)} }
}

func (r *repeater) encode(body, msg []byte) {
	copies := r.MaxEdits + 1
	for _, s := range msg {
		if copies <= 8 && len(body) >= 8 { // the next symbol overwrites what is too much
			binary.LittleEndian.PutUint64(body, uint64(s)*0x0101010101010101)
		} else {
			for i := range body[:copies] {
				body[i] = s
			}
		}
		body = body[copies:]
	}
}

func (r *repeater) check(_, body []byte) []byte {
	copies, msg := r.MaxEdits+1, r.msg
	for i := range msg {
		msg[i] = body[0]
		for _, s := range body[1:copies] {
			if s != body[0] {
				return nil
			}
		}
		body = body[copies:]
	}
	return msg
}

func (r *repeater) guess(body, received []byte) []byte {
	rt.Vote(r.MaxEdits, r.msg, received)
	rt.Sanitize(r.Alphabet, r.msg)
	r.encode(body, r.msg)
	return r.msg
}

// A drawn follows templates/random.go.tmpl.
type drawn struct {
	model.Params
	code       rt.RandomCode
	enumerates bool

	msg    []byte
	front  []int32
	script []rt.Edit
	sums   []uint16
}

func prepareRandom(p model.Params, c *random.Code) func() family {
	k, checks := p.MaxEdits, c.Len()-p.MessageLen
	code := rt.RandomCode{Field: outer.FieldTable(p.Field()), Order: p.Alphabet - 1, Matrix: c.ParityTable(), Checks: checks}
	return func() family {
		return &drawn{
			Params: p, code: code, enumerates: c.Enumerates(), msg: make([]byte, p.MessageLen),
			front: make([]int32, 2*k+3), script: make([]rt.Edit, k), sums: make([]uint16, (k+1)*((c.Len()+1)*checks+k+1)),
		}
	}
}

func (d *drawn) encode(body, msg []byte) {
	copy(body, msg)
	rt.MulMatrix(d.code.Field, d.code.Order, d.code.Matrix, body[len(msg):], msg)
}

func (d *drawn) check(scratch, body []byte) []byte {
	return ifEncodes(d, body[:d.MessageLen], scratch, body)
}

func (d *drawn) guess(body, received []byte) []byte {
	if !d.enumerates {
		if !rt.SolvePatterns(d.code, d.MaxEdits, d.msg, received, d.script, d.sums) {
			return nil
		}
		d.encode(body, d.msg)
		return d.msg
	}
	clear(d.msg)
	for more := true; more; more = rt.NextMessage(d.Alphabet, d.msg) {
		d.encode(body, d.msg)
		if _, ok := rt.Distance(d.MaxEdits, body, received, d.front); ok {
			return d.msg
		}
	}
	return nil
}
