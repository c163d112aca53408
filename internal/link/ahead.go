package link

import (
	"bytes"
	"runtime"
	"slices"
	"sync"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// aheadBytes is how much of a file a reader holds, so that all cores have frames to salvage.
const aheadBytes = 256 << 10

// An aheadSalvager gives the answers of the salvager in it, and uses all cores. When it is asked about one start, it
// also searches at the sync words that follow. A search depends only on its input and its start until an offer is refused.
// So what it finds ahead is what the reader would find later, and the output does not depend on the cores.
type aheadSalvager struct {
	stream.Salvager
	link    *Link
	sync    []byte
	workers sync.Pool

	input []byte // a copy of that in which the searches were made
	found map[int]search
}

// A search is the result of salvaging at one start, if the first offer is taken.
type search struct {
	frame             []byte // nil if nothing was offered
	start, end, edits int
	made              bool
}

func (a *aheadSalvager) SalvageFrame(frame, input []byte, first, likely, last int, thorough bool,
	accept func([]byte) bool) (start, end, edits int, ok bool) {
	if first != last || !thorough || runtime.GOMAXPROCS(0) == 1 {
		return a.Salvager.SalvageFrame(frame, input, first, likely, last, thorough, accept)
	}
	// A search looks less far than this from its start.
	length := a.link.Code.Len()
	from, to := max(first-length, 0), min(first+4*length, len(input))
	if len(input) != len(a.input) || !bytes.Equal(input[from:to], a.input[from:to]) {
		a.searchFrom(first, input)
	}
	s := a.found[first]
	if s.made && (s.frame == nil || accept(frame[:copy(frame, s.frame)])) {
		return s.start, s.end, s.edits, s.frame != nil
	}
	offered := s.made
	return a.Salvager.SalvageFrame(frame, input, first, likely, last, thorough, func(offer []byte) bool {
		again := offered
		offered = false
		return !again && accept(offer)
	})
}

// searchFrom searches at a start, and after each later sync word that has all of a damaged frame behind it.
func (a *aheadSalvager) searchFrom(first int, input []byte) {
	a.input, a.found = append(a.input[:0], input...), map[int]search{}
	starts, length := []int{first}, a.link.Code.Len()
	for from := first + length - length/8; from+length+length/4 < len(input); {
		i := bytes.Index(input[from:from+length/4], a.sync)
		if i < 0 {
			from += length
			continue
		}
		starts = append(starts, from+i+len(a.sync))
		from += i + len(a.sync) + length - length/8
	}
	for i, s := range parallel.Map(len(starts), func(i int) search {
		w := a.workers.Get().(*untilDone)
		defer a.workers.Put(w)
		frame, at := make([]byte, a.link.FrameBytes()), starts[i]
		if i > 0 && i+1 < len(starts) {
			if _, ok := w.DecodeFrame(frame, input[at:starts[i+1]-len(a.sync)]); ok {
				return search{}
			}
		}
		s := search{made: true}
		s.start, s.end, s.edits, _ = w.SalvageFrame(frame, input, at, at, at, true, func(offer []byte) bool {
			s.frame = slices.Clone(offer)
			return true
		})
		return s
	}) {
		a.found[starts[i]] = s
	}
}
