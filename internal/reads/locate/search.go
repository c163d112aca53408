package locate

import (
	"slices"
	"sync"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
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

// Misses describes the reads that gave no frame.
type Misses struct {
	Damaged int64 // they look like strands
	Short   int64 // too short to hold a codeword
	Unlike  int64 // longer, but without the primers that others have, or too long where others are bare
	// Unsealed counts those among all of these that hold a codeword, but no frame of a known stream.
	Unsealed int64
	// CommonLen is their commonest length, and CommonCount how many have it.
	CommonLen   int
	CommonCount int64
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
	s.recordDoubts()
	// A read is a damaged strand if it is like most of those that gave a frame.
	m := Misses{
		Damaged: s.missed[primed] + s.missed[enclosed], Short: s.missed[tooShort],
		Unlike: s.missed[unprimed], Unsealed: s.unsealed,
	}
	bare, flanked := s.hit[sized], s.hit[primed]+s.hit[enclosed]
	if flanked > 4*bare {
		m.Unlike += s.missed[sized]
	} else {
		m.Damaged += s.missed[sized]
	}
	if bare > 4*(flanked+s.hit[tooLong]) {
		m.Unlike += s.missed[tooLong]
	} else {
		m.Damaged += s.missed[tooLong]
	}
	for length, count := range s.lengths {
		if count > m.CommonCount || count == m.CommonCount && length > m.CommonLen {
			m.CommonLen, m.CommonCount = length, count
		}
	}
	return m
}

func (s *Search) recordDoubts() {
	for _, j := range s.doubted {
		s.record(j)
	}
	s.doubted = nil
}

// Offers returns how many messages were put before the judge. Each was a chance for a wrong frame.
func (s *Search) Offers() int64 { return s.offers }

// run searches reads, and then the seams between them.
func (s *Search) run(jobs []*job) {
	jobs = s.splitAll(jobs)
	s.search(jobs)
	for _, j := range jobs {
		if !s.stitcher.add(j) {
			s.settle(j)
		}
	}
	seams, lone := s.stitcher.seams, s.stitcher.lone
	s.stitcher.seams, s.stitcher.lone = nil, nil
	s.search(seams)
	for _, j := range seams {
		s.stitcher.note(j)
	}
	for _, j := range slices.Concat(seams, lone) {
		s.settle(j)
	}
	s.pruneDoubts()
}

// splitAll puts a job for each strand in the place of a read that has several.
func (s *Search) splitAll(jobs []*job) (split []*job) {
	if !slices.ContainsFunc(jobs, func(j *job) bool { return len(j.read.Symbols) >= 2*s.length }) {
		return jobs
	}
	for i, pieces := range parallel.Map(len(jobs), func(i int) []text.Read {
		f := s.finders.Get().(*finder)
		defer s.finders.Put(f)
		return f.split(jobs[i].read, &s.flanks)
	}) {
		if pieces == nil {
			split = append(split, jobs[i])
		}
		for _, piece := range pieces {
			split = append(split, &job{read: piece, order: jobs[i].order})
		}
	}
	return split
}

// pruneDoubts records the jobs that are no longer in doubt, and the oldest if there are too many.
func (s *Search) pruneDoubts() {
	reads, symbols := len(s.doubted), 0
	for _, j := range s.doubted {
		symbols += len(j.read.Symbols)
	}
	s.doubted = slices.DeleteFunc(s.doubted, func(j *job) bool {
		if j.doubted && reads <= maxDoubtedReads && symbols <= maxDoubtedSymbols {
			return false
		}
		reads, symbols = reads-1, symbols-len(j.read.Symbols)
		s.record(j)
		return true
	})
}

// settle records a job, unless more may yet be found in it.
func (s *Search) settle(j *job) {
	if j.doubted {
		s.doubted = append(s.doubted, j)
	} else {
		s.record(j)
	}
}

// record hands over the frames of a job, or counts it as missed.
func (s *Search) record(j *job) {
	switch {
	case j.group != nil:
	case j.pieces != nil:
		for _, line := range j.placeHits() {
			s.record(line)
		}
	case len(j.hits) == 0:
		s.missed[j.likeness]++
		s.lengths[len(j.read.Sequence())]++
		s.keepFailed(j.read.Sequence())
		if j.sure {
			s.unsealed++
		}
	default:
		s.hit[j.likeness]++
		s.samples = append(s.samples, j.samples[:min(len(j.samples), maxSamples-len(s.samples))]...)
		for _, gap := range j.unread {
			s.missed[primed] += int64(max((gap.len()+s.length/4)/s.length, 1))
			s.keepFailed(j.read.Symbols[gap.from:gap.to])
		}
	}
	for _, hit := range j.hits {
		if j.pieces == nil {
			hit.Place, hit.Order = j.read.Place, j.order
		}
		s.found(hit)
	}
}

// search finds the frames of jobs, and goes over those in doubt while the judge learns.
func (s *Search) search(jobs []*job) {
	for again := jobs; len(again) > 0; {
		s.findAll(again)
		var taken []Hit
		for _, j := range again {
			taken, s.offers = append(taken, j.hits...), s.offers+int64(j.offers)
		}
		again = slices.DeleteFunc(slices.Concat(s.doubted, jobs), func(j *job) bool { return !j.doubted })
		var d Doubts
		for _, j := range again {
			d = Doubts{append(d.Hints, j.hints...), d.Words + max(len(j.read.Symbols)/s.length, 1), d.Offers + j.offers}
		}
		if !s.judge.Learn(taken, d) {
			break
		}
	}
}

// findAll spreads jobs over the cores.
func (s *Search) findAll(jobs []*job) {
	findings := parallel.Map(len(jobs), func(i int) finding {
		f := s.finders.Get().(*finder)
		defer s.finders.Put(f)
		if jobs[i].group != nil {
			return f.findAgreed(jobs[i].group, &s.flanks)
		}
		if jobs[i].pieces != nil {
			return f.find(jobs[i], &flanks{final: true})
		}
		return f.find(jobs[i], &s.flanks)
	})
	for i, j := range jobs {
		j.finding = findings[i]
	}
}
