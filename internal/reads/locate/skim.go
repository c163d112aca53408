package locate

// To try every cut of a long read takes seconds for each million symbols, and a file of long reads that gives no
// frame is mostly the wrong file. So until the first frame is found, a long read is only skimmed, and is then kept
// in doubt. That first frame has all of those searched in full.
const (
	// longRead is the fewest symbols of a read that is skimmed. It must also have room for two samples.
	longRead = 64 << 10
	// A sample has room for a few whole codewords, since one alone may not convince the judge. Both are in codewords.
	sampleLen, samplePeriod = 4, 256
	// If the input ends with so few symbols skimmed, they are searched in full even so.
	fewSkimmed = 1 << 20
	// maxSkimmed is the most symbols that are kept.
	maxSkimmed = 64 << 20
)

// skims reports whether a job is only skimmed for now.
func (s *Search) skims(j *job) bool {
	return !s.thorough && len(j.read.Symbols) >= max(longRead, samplePeriod*s.length)
}

// skim is find with every cut only in samples of the read. Elsewhere it finds the undamaged words.
func (f *finder) skim(j *job, around *flanks) finding {
	f.begin(j.read.Symbols)
	size := len(j.read.Symbols)
	likeness := f.findSites(span{0, size}, around)
	for strand := range f.strands {
		f.sweepPiece(strand, span{0, size}, size, true)
	}
	for from := 0; from < size; from += samplePeriod * f.length {
		sample := span{from, min(from+sampleLen*f.length, size)}
		for strand := range f.strands {
			f.sweepPiece(strand, f.on(strand, sample), size, false)
		}
		f.salvageGaps(sample, nil)
	}
	f.doubted = true
	return finding{hits: f.hits, refusals: f.refusals, likeness: likeness, skimmed: true}
}

// searchFewSkimmed searches the skimmed reads in full, unless they are many.
func (s *Search) searchFewSkimmed() {
	_, symbols := tally(s.doubted, true)
	if symbols == 0 || symbols > fewSkimmed {
		return
	}
	jobs := s.doubted
	s.doubted, s.thorough = nil, true
	s.search(jobs)
	s.doubted = jobs
}
