package locate

import (
	"slices"
	"sync"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/consensus"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// Reads are searched in rounds, which double up to these limits. What a round teaches
// serves from the next one on, so no result depends on which core was first.
const (
	maxRoundReads   = 2048
	maxRoundSymbols = 1 << 20
	// The latest reads in doubt wait for what later ones teach, for up to two rounds' worth.
	maxDoubtedReads   = 2 * maxRoundReads
	maxDoubtedSymbols = 2 * maxRoundSymbols
)

// A job is a read, or a seam or a group of several, and what was found in it.
type job struct {
	read   text.Read
	order  int64
	pieces []piece // of a seam
	group  *group  // in place of a read
	finding
}

// A Search finds the frames of the reads that it is given, while its caller gets more.
type Search struct {
	sizes
	link     *link.Link
	alphabet *text.Alphabet
	known    Known
	finders  sync.Pool
	judge    Judge
	found    func(Hit)

	// The first reads wait until the primers have been learned from them.
	first []text.Read
	begun bool

	// The round that is filling.
	waiting        []*job
	reads, symbols int
	order          int64
	running        sync.WaitGroup

	// The rest belongs to the round that is running.
	flanks      flanks
	samples     []sample
	stitcher    stitcher
	doubted     []*job
	thorough    bool                // no read is skimmed any more
	skimmed     int64               // symbols that were never searched in full
	missed, hit [enclosed + 1]int64 // reads by their likeness
	lengths     map[int]int64
	unsealed    int64
	offers      int64
	failed      consensus.Store
	pruned      int // its bytes after the latest pruning
}

// NewSearch returns a search that calls found for each frame, in an order that depends on
// the reads alone. It does so from another goroutine, but never after Wait or Finish
// has returned and before the next Add. Without primers it learns them from the reads.
func NewSearch(l *link.Link, alphabet *text.Alphabet, primers text.Primers, judge Judge, found func(Hit), known Known) *Search {
	s := &Search{
		sizes: sizesOf(l.Code), link: l, alphabet: alphabet, known: known, judge: judge,
		found: found, flanks: givenFlanks(primers),
		stitcher: stitcher{sizes: sizesOf(l.Code)}, lengths: map[int]int64{},
	}
	s.finders.New = func() any { return &finder{wordDecoder: newWordDecoder(l, judge), alphabet: alphabet} }
	return s
}

// Add takes a read.
func (s *Search) Add(read text.Read) {
	if s.begun || s.flanks.given {
		s.queue(read)
		return
	}
	s.first, s.symbols = append(s.first, read), s.symbols+len(read.Symbols)
	if len(s.first) >= maxRoundReads || s.symbols >= maxRoundSymbols {
		s.begin()
	}
}

// begin learns the primers from the first reads, so that those are searched as well as any later ones.
func (s *Search) begin() {
	const readsAtOnce = 32
	for reads := range slices.Chunk(s.first, readsAtOnce) {
		var jobs []*job
		for _, read := range reads {
			// A few words of a long read will do.
			if from, _ := read.Column(); len(read.Symbols) > maxSamples*s.length {
				read = text.NewRead(read.Symbols[:maxSamples*s.length], min(from, s.length), maxSamples*s.length)
			}
			jobs = append(jobs, &job{read: read})
		}
		s.search(jobs)
		for _, j := range jobs {
			s.samples = append(s.samples, j.samples...)
		}
		if len(s.samples) >= maxSamples {
			s.samples = s.samples[:maxSamples]
			break
		}
	}
	if len(s.samples) > 0 {
		s.flanks = learnFlanks(s.samples)
	}
	s.begun, s.samples, s.symbols = true, nil, 0
	for _, read := range s.first {
		s.queue(read)
	}
	s.first = nil
}

// queue adds a read to the round that is filling, and starts that once it is full.
func (s *Search) queue(read text.Read) {
	s.waiting = append(s.waiting, &job{read: read, order: s.order})
	s.order, s.reads, s.symbols = s.order+1, s.reads+1, s.symbols+len(read.Symbols)
	if 2*int64(s.reads) < s.order && s.reads < maxRoundReads && s.symbols < maxRoundSymbols {
		return
	}
	jobs := s.waiting
	s.waiting, s.reads, s.symbols = nil, 0, 0
	s.running.Wait()
	s.running.Go(func() {
		s.run(jobs)
		s.stitcher.review()
		s.pruneFailed()
		if !s.flanks.final && len(s.samples) > s.flanks.samples {
			s.flanks = learnFlanks(s.samples)
		}
	})
}

// Wait returns once the reads so far have been searched.
func (s *Search) Wait() {
	if len(s.first) > 0 {
		s.begin()
	}
	s.running.Wait()
	s.run(s.waiting)
	s.waiting = nil
}

// EndInput says that the next read does not continue the latest, nor need it look alike.
func (s *Search) EndInput() {
	s.Wait()
	s.stitcher.end(0)
	s.run(nil)
	s.stitcher = stitcher{sizes: s.stitcher.sizes}
}

// Finish ends the search.
func (s *Search) Finish() Misses {
	s.EndInput()
	s.searchFewSkimmed()
	s.recordDoubts()
	return s.misses()
}

// Offers returns how many messages were put before the judge. Each was a chance for a wrong frame.
func (s *Search) Offers() int64 { return s.offers }
