// Package pool puts a stream together from reads that come in any order and any number of
// times, some of them missing, damaged or foreign. It keeps each frame once, with its votes.
// Read pool.go first.
package pool

import (
	"context"
	"io"
	"iter"
	"sync/atomic"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// Options say what is known about a pool.
type Options struct {
	Primers text.Primers
	// ID is the stream to recover, from format 2 on. If it is nil, that is the stream with most
	// reads between the primers, and then with most reads.
	ID *uint32
}

// A Part is the payload of some frames, or a fault that comes before the next one.
type Part struct {
	Payload []byte
	Fault   *Fault
	frames  int // in the payload, if they are several
}

// An Order says how the frames of a stream have come so far.
type Order int

// The orders.
const (
	InTurn   Order = iota
	Complete       // in turn, up to the last frame
	Shuffled       // a frame came before its turn
)

func orderOf(shuffled, complete bool) Order {
	if shuffled {
		return Shuffled
	} else if complete {
		return Complete
	}
	return InTurn
}

// An assembler knows the frames of one format.
type assembler interface {
	locate.Judge
	add(locate.Hit)
	order() Order
	known() (count int, messages iter.Seq[[]byte])
	// finishIfWhole is finish if the stream is whole, and otherwise does nothing.
	finishIfWhole() bool
	// finish says that no more frames come.
	finish()
	// next returns the next part. Before finish, it returns only those that need not wait.
	next() (Part, bool)
}

// A Pool recovers one stream.
type Pool struct {
	search    *locate.Search // nil for the binary form,
	binary    *locate.Binary // and this for text
	assembler assembler
	summary   Summary
	hits      atomic.Int64
}

// New returns an empty pool. Without an alphabet it takes the binary form, through AddBinary alone.
func New(l *link.Link, alphabet *text.Alphabet, opts Options) *Pool {
	p := &Pool{summary: Summary{WordLen: l.Code.Len(), Slack: l.Code.Request.Slack(), Unit: "strand"}}
	if l.Code.Format <= 1 {
		p.assembler = &format1{summary: &p.summary, payload: l.Payload(), slots: map[int64]*slot{}}
	} else {
		p.assembler = newFormat2(l, opts.ID, &p.summary)
	}
	if alphabet == nil {
		p.binary, p.summary.Unit = locate.NewBinary(l, p.assembler, p.add), "frame"
	} else {
		p.summary.Bases = alphabet.Bases()
		p.search = locate.NewSearch(l, alphabet, opts.Primers, p.assembler, p.add, p.assembler.known)
	}
	return p
}

func (p *Pool) add(hit locate.Hit) {
	p.hits.Add(1)
	p.assembler.add(hit)
}

// Hits returns how many frames have been found so far, without waiting for the search.
func (p *Pool) Hits() int64 { return p.hits.Load() }

// AddBinary takes the frames in all of r. The Read method of r may call Order and Next.
func (p *Pool) AddBinary(ctx context.Context, r io.Reader) error { return p.binary.Search(ctx, r) }

// wait returns once the reads so far have been searched.
func (p *Pool) wait() {
	if p.search != nil {
		p.search.Wait()
	}
}

// Add takes a read.
func (p *Pool) Add(read text.Read) { p.search.Add(read) }

// EndInput says that the next read comes from another file.
func (p *Pool) EndInput() { p.search.EndInput() }

// Order tells whether the reads so far may come from a live link.
func (p *Pool) Order() Order {
	p.wait()
	return p.assembler.order()
}

// Finish says that no more reads come. If strands are missing, it seeks them in the reads that gave no frame.
func (p *Pool) Finish() {
	if p.search != nil {
		p.summary.Misses = p.search.Finish()
		p.summary.Offers = p.search.Offers()
		if p.assembler.finishIfWhole() {
			return
		}
		for range p.search.Agree() {
			p.summary.Offers = p.search.Offers()
			if p.assembler.finishIfWhole() {
				return
			}
		}
	} else {
		p.summary.Offers = p.binary.Offers()
	}
	p.assembler.finish()
}

// Next returns the next part of the stream, or false. Before Finish it returns the frames
// that a live reader would, which a later fault may call into doubt.
func (p *Pool) Next() (Part, bool) {
	p.wait()
	part, ok := p.assembler.next()
	if part.Fault == nil && ok {
		p.summary.Frames += int64(max(part.frames, 1))
	} else if ok && part.Fault.Kind == Lost {
		p.summary.Lost += part.Fault.Count
	}
	return part, ok
}

// Summary returns the counts, which are whole once Next has returned false after Finish.
func (p *Pool) Summary() Summary {
	p.wait()
	return p.summary
}
