package rt

import "io"

// A finder finds frames in a stream whose boundaries it does not know. It tries
// cuts: pieces of the input that might be a damaged codeword. Positions and sizes
// count the bytes of words, so a packed stream is held unpacked.
type finder struct {
	link Link
	src  io.Reader

	length, slack, stride int // of a codeword, of its edits, and from one to the next

	buf      []byte
	raw      []byte // packed input
	dropped  int64  // what came before buf
	low      int    // no frame starts before this
	expected int    // the next frame should start here
	tried    int    // every cut that ends here or before has been tried
	pending  error  // from src, once buf is exhausted

	frame, spare []byte // decoded frames: the best so far, and the one on trial
	word         []byte
	front        []int32
}

// A cut is a piece of buf that holds a frame.
type cut struct {
	frame             Frame
	start, end, edits int
}

func newFinder(link Link, src io.Reader) finder {
	f := finder{
		link: link, src: src,
		length: link.CodewordLen * link.span(), slack: link.MaxEdits * link.span(), stride: link.WireBytes() * link.perByte(),
		frame: make([]byte, link.FrameBytes()), spare: make([]byte, link.FrameBytes()),
	}
	f.buf = make([]byte, 0, max(8*(f.stride+f.slack), 512))
	f.word, f.front = make([]byte, f.length), make([]int32, 2*f.slack+3)
	if link.perByte() > 1 {
		f.raw = make([]byte, cap(f.buf)/link.perByte())
	}
	return f
}

// offset returns the byte of the input that holds a position.
func (f *finder) offset(at int) int64 { return (f.dropped + int64(at)) / int64(f.link.perByte()) }

// next returns the next frame. It waits for input only when what it holds has none.
func (f *finder) next() (cut, error) {
	for {
		for f.tried < len(f.buf) {
			horizon := max(f.tried, f.expected) + 3*f.stride
			to := min(len(f.buf), horizon)
			c, ok := f.tryStart(f.expected, to, f.slack)
			if !ok && to < horizon && f.moreIsReady() {
				break // finding the next frame is far cheaper than ruling out every cut
			}
			if !ok {
				c, ok = f.search(to)
			}
			if ok {
				f.settle(&c)
				return c, nil
			}
			f.tried, f.low = to, max(f.low, to-f.length-f.slack)
		}
		if err := f.fill(); err != nil {
			return cut{}, err
		}
	}
}

// moreIsReady reports whether the source says that it can be read without waiting.
func (f *finder) moreIsReady() bool {
	src, ok := f.src.(interface{ Buffered() int })
	return ok && f.pending == nil && src.Buffered() > 0
}

// search returns the first frame among the untried cuts that end by to.
func (f *finder) search(to int) (cut, bool) {
	// A frame with few edits decodes from a cut of the full length, which is a small
	// part of the work.
	c, found := f.scan(to, 0)
	if !found {
		c, found = f.scan(to, f.slack)
	}
	// The likeliest places come first, so an earlier frame may have been passed.
	for more := found; more; {
		var earlier cut
		if earlier, more = f.scan(min(c.start+2*f.slack, c.end-1), f.slack); more {
			c = earlier
		}
	}
	return c, found
}

// scan tries the untried cuts that end by to and are within most of the full length,
// outwards from the places where frames would start if nothing were lost.
func (f *finder) scan(to, most int) (cut, bool) {
	first, last := max(f.low, f.tried+1-f.length-f.slack), to-f.length+f.slack
	half := f.stride / 2
	grid := first - ((first+half-f.expected)%f.stride+f.stride)%f.stride + half
	for away, open := 0, first <= last; open; away++ {
		open = false
		for place := grid; place-half <= last; place += f.stride {
			from, upTo := max(place-half, first), min(place-half+f.stride-1, last)
			centre := min(max(place, from), upTo)
			for _, start := range [2]int{centre - away, centre + away + 1} {
				if start < from || start > upTo {
					continue
				}
				open = true
				if c, ok := f.tryStart(start, to, most); ok {
					return c, true
				}
			}
		}
	}
	return cut{}, false
}

// tryStart tries the untried cuts from start that end by to: the full length, and
// then those that differ from it by as much as MaxEdits, MaxEdits−2 and so on.
// Any other length has an edit to spare, so the one below it serves.
func (f *finder) tryStart(start, to, most int) (cut, bool) {
	span := f.link.span()
	for change := 0; change <= most && start >= f.low; change += span {
		if change != 0 && (f.slack-change)%(2*span) != 0 {
			continue
		}
		for end := start + f.length - change; end <= start+f.length+change; end += max(2*change, 1) {
			if end <= f.tried || end > to {
				continue
			}
			edits, ok := f.link.Codec.DecodeFrame(f.spare, f.buf[start:end])
			if !ok {
				continue
			}
			if frame, ok := OpenFrame(f.spare); ok {
				f.frame, f.spare = f.spare, f.frame
				return cut{frame, start, end, edits}, true
			}
		}
	}
	return cut{}, false
}

// settle moves past c. The cut may be too long or too short, so it measures where
// the codeword really ends, and how many edits it has up to there.
func (f *finder) settle(c *cut) {
	// The frame began at most 2·slack before the cut, and lost at most slack.
	f.low = c.start + max(f.length-3*f.slack, 1)
	f.tried = f.low
	if c.edits > 0 {
		f.link.Codec.EncodeFrame(f.word, f.frame)
		// After a gap, the start is as uncertain as the end.
		first, last, least := c.start, c.start, f.slack+1
		if gap := c.start - f.expected; gap > 2*f.slack || -gap > 2*f.slack {
			first, last = max(first-f.slack, 0), min(last+f.slack, c.end-1)
		}
		for start := first; start <= last; start++ {
			if edits, size := prefixDistance(f.word, f.buf[start:], f.front); edits < least {
				least, c.start, c.end = edits, start, start+size
			}
		}
		c.edits = (least + f.link.span() - 1) / f.link.span()
	}
	f.expected = c.end + f.stride - f.length
}

// fill reads more input.
func (f *finder) fill() error {
	if err := f.pending; err != nil {
		f.pending = nil
		return err
	}
	if drop := min(f.low, len(f.buf)); cap(f.buf)-len(f.buf) < 4*f.stride {
		f.buf = f.buf[:copy(f.buf, f.buf[drop:])]
		f.dropped, f.low, f.tried, f.expected = f.dropped+int64(drop), f.low-drop, f.tried-drop, f.expected-drop
		if f.expected < -f.stride {
			f.expected %= f.stride
		}
	}
	free := f.buf[len(f.buf):cap(f.buf)]
	into := free
	if f.raw != nil {
		into = f.raw[:len(free)/f.link.perByte()]
	}
	for tries := 0; tries < 100; tries++ {
		n, err := f.src.Read(into)
		if f.raw != nil {
			Unpack(f.link.SymbolBits, free[:n*f.link.perByte()], into)
		}
		if n > 0 {
			f.buf, f.pending = f.buf[:len(f.buf)+n*f.link.perByte()], err
			return nil
		}
		if err != nil {
			return err
		}
	}
	return io.ErrNoProgress
}

// prefixDistance returns the fewest edits that turn word into a prefix of input,
// and the length of that prefix. What has not yet arrived is taken to be right.
// It gives up past (len(front)−3)/2 edits.
func prefixDistance(word, input []byte, front []int32) (edits, size int) {
	// The entries of front are those of Distance.
	band := (len(front) - 3) / 2
	for i := range front {
		front[i] = -1
	}
	for e := 0; e <= band; e++ {
		for d := -e; d <= e; d += 2 {
			i := int(max(front[band+d]+1, front[band+d+2]))
			i += commonPrefix(word[i:], input[i-d:])
			if i == len(word) || i-d == len(input) {
				return e, len(word) - d
			}
			front[band+1+d] = int32(i)
		}
	}
	return band + 1, len(word)
}
