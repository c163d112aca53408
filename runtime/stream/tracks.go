package stream

// A track is what a reader remembers of a stream.
type track struct {
	id     uint32
	former bool  // as in Header
	top    int64 // no frame is known to have this number, or a higher one
	echo   int64 // the number of the latest repeat

	first, latest sample // of the frames delivered
	guessed       bool   // no data frame of the first lap has come, so the numbers may be laps short
	ended         bool
	repeatable    bool
}

// A sample recognises one data frame. The zero value is of none.
type sample struct {
	after int64 // the number that follows its own
	share uint32
}

// sampleOf returns the sample of the data frame with a number, or nil.
func (t *track) sampleOf(number int64) *sample {
	switch number + 1 {
	case t.latest.after:
		return &t.latest
	case t.first.after:
		return &t.first
	}
	return nil
}

// A standing is how a frame relates to the streams that a reader knows.
type standing uint8

const (
	stranger standing = iota // it fits none of them
	ahead                    // it fits an unfinished one, too far on to be believed at once
	behind                   // it fits one, too far back to be believed at once
	opener                   // it is the first of a new one
	repeat                   // it fits one, and has nothing new
	member                   // it continues the current one, or fills a gap that is still open
)

// A match is a frame's standing and, if it fits a stream, its track and its number.
type match struct {
	standing standing
	track    int
	number   int64
}

// classify matches a frame with the first track that it fits.
func (s *sequencer2) classify(f *opened) match {
	h := &f.header
	for i := range s.tracks {
		if number, ok := s.locate(&s.tracks[i], h); ok {
			if standing := s.standingIn(i, number, f); standing != stranger {
				return match{standing, i, number}
			}
		}
	}
	if h.Position == 0 && !h.Later && h.Size <= 1 {
		return match{standing: opener}
	}
	return match{standing: stranger}
}

// standingIn returns the standing of a frame that has a number in a track.
func (s *sequencer2) standingIn(i int, number int64, f *opened) standing {
	t, h := &s.tracks[i], &f.header
	current, data := i == 0 && !t.ended, h.Spare == 0
	switch {
	case current && s.follows(t.top, number, h):
		return member
	case number >= t.top && t.ended:
		return stranger
	case number >= t.top:
		return ahead
	case current && data && number >= s.window.due && !s.window.has(number):
		return member
	case data && (t.repeatable && number == 0 || s.contradicts(t, number, f)):
		return opener // the sender has started again under the same identity
	case t.repeatable && number < t.top-1 && s.strays(f.at):
		return stranger // it may have done so, and lost its first frames
	case number >= t.top-s.reach(h) || s.follows(t.echo+1, number, h) || number == t.echo || number == 0:
		return repeat
	}
	return behind
}

// contradicts reports whether a data frame differs from one that was delivered under its number.
func (s *sequencer2) contradicts(t *track, number int64, f *opened) bool {
	known := t.sampleOf(number)
	return known != nil && known.share != s.framing.shareOf(f, number)
}

// makeCurrent puts a track first. It takes the place of one with its identity, or else of the oldest.
func (s *sequencer2) makeCurrent(t track) {
	i := 0
	for i < len(s.tracks) && (s.tracks[i].id != t.id || s.tracks[i].former != t.former) {
		i++
	}
	if i == len(s.tracks) {
		s.tracks = s.tracks[:min(i+1, cap(s.tracks))]
		i = len(s.tracks) - 1
	}
	copy(s.tracks[1:], s.tracks[:i])
	s.tracks[0] = t
}
