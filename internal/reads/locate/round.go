package locate

import (
	"slices"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// This file searches one round of reads, and records what was found.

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
	for i, pieces := range withFinders(s, len(jobs), func(f *finder, i int) []text.Read {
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
	s.prune(false, maxDoubtedReads, maxDoubtedSymbols)
	s.prune(true, maxSkimmed/longRead, maxSkimmed)
}

// prune is pruneDoubts for the jobs that were skimmed, or for the others.
func (s *Search) prune(skimmed bool, mostReads, mostSymbols int) {
	reads, symbols := tally(s.doubted, skimmed)
	s.doubted = slices.DeleteFunc(s.doubted, func(j *job) bool {
		if j.skimmed != skimmed || j.doubted && reads <= mostReads && symbols <= mostSymbols {
			return false
		}
		reads, symbols = reads-1, symbols-len(j.read.Symbols)
		s.record(j)
		return true
	})
}

// tally counts the jobs that were skimmed, or the others.
func tally(jobs []*job, skimmed bool) (reads, symbols int) {
	for _, j := range jobs {
		if j.skimmed == skimmed {
			reads, symbols = reads+1, symbols+len(j.read.Symbols)
		}
	}
	return reads, symbols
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
	if j.skimmed {
		s.skimmed += int64(len(j.read.Symbols))
	}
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
		learned := s.judge.Learn(taken, d)
		first := !s.thorough && (learned || len(taken) > 0)
		s.thorough = s.thorough || first
		if first && !learned {
			again = slices.DeleteFunc(again, func(j *job) bool { return !j.skimmed })
		} else if !learned {
			break
		}
	}
}

// withFinders is parallel.Map, and lends each call a finder.
func withFinders[T any](s *Search, count int, work func(f *finder, i int) T) []T {
	return parallel.Map(count, func(i int) T {
		f := s.finders.Get().(*finder)
		defer s.finders.Put(f)
		return work(f, i)
	})
}

// findAll spreads jobs over the cores.
func (s *Search) findAll(jobs []*job) {
	findings := withFinders(s, len(jobs), func(f *finder, i int) finding {
		switch j := jobs[i]; {
		case j.group != nil:
			return f.findAgreed(j.group, &s.flanks)
		case j.pieces != nil:
			return f.find(j, &flanks{final: true})
		case s.skims(j):
			return f.skim(j, &s.flanks)
		default:
			return f.find(j, &s.flanks)
		}
	})
	for i, j := range jobs {
		j.finding = findings[i]
	}
}

func (s *Search) recordDoubts() {
	for _, j := range s.doubted {
		s.record(j)
	}
	s.doubted = nil
}
