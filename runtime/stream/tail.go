package stream

// The body of a last frame ends in a tail of up to four bytes: the check of the whole
// stream, with these flags in place of its lowest bits.
const (
	tailBytes = 4

	flagAfterShort = 1 << 0 // the final bytes did not fit, and went in a short frame just before
	flagRepeatable = 1 << 1 // the stream may come again under the same identity
	tailFlags      = flagAfterShort | flagRepeatable
)

// splitTail divides the body of a last frame.
func splitTail(body []byte) (padded, tail []byte) {
	n := max(len(body)-tailBytes, 0)
	return body[:n], body[n:]
}

// Payload returns the bytes of the stream in the body of a data frame, and whether its
// padding is right.
func Payload(body []byte, kind Kind) ([]byte, bool) {
	if kind == Last {
		body, _ = splitTail(body)
	}
	if kind == Full || len(body) == 0 {
		return body, true
	}
	return unpad(body)
}

// KindBefore returns the kind of the frame before a last one in the same group.
func KindBefore(last []byte) Kind {
	if last[len(last)-1]&flagAfterShort != 0 {
		return Short
	}
	return Full
}

// Share returns what a data frame adds to the check of the whole stream. It changes the
// body of a last frame until it returns.
func (f Framing) Share(body []byte, number int64, kind Kind) uint32 {
	if kind != Last {
		return f.hash(body).share(number, kind)
	}
	_, tail := splitTail(body)
	saved := bigEndian(tail)
	clear(tail)
	share := f.hash(body).share(number, kind)
	putBigEndian(tail, saved)
	return share
}

// shareOf is Share for an opened frame, whose digest is at hand.
func (f *Framing) shareOf(frame *opened, number int64) uint32 {
	if frame.header.Kind == Last {
		return f.Of(frame.header).Share(frame.body, number, Last)
	}
	return frame.digest.share(number, frame.header.Kind)
}

func (d digest) share(number int64, kind Kind) uint32 {
	return mix(d.a + mix(d.b+4*uint32(number)+uint32(kind)))
}

// Matches reports whether the body of a last frame agrees with the sum of all shares.
func Matches(last []byte, sum uint32) bool {
	_, tail := splitTail(last)
	return bigEndian(tail)&^tailFlags == checkOf(sum, tail)
}

// checkOf returns as much of a sum as a tail has room for.
func checkOf(sum uint32, tail []byte) uint32 { return sum >> (32 - 8*len(tail)) &^ tailFlags }
