package stream

// A sealer is a Framing with its sizes worked out.
type sealer struct {
	Framing
	overhead            int
	placeBits, roleBits uint8
	tagMask, placeMask  uint32
	former              bool // as in Header
}

func (f Framing) sealer() sealer {
	return sealer{
		Framing: f, overhead: f.Overhead(), placeBits: uint8(f.placeBits()), roleBits: uint8(f.RoleBits()),
		tagMask: ^uint32(0) >> (32 - f.IDBits()), placeMask: ^uint32(0) >> (32 - f.placeBits()),
	}
}

// seal is Seal for a body whose digest is known.
func (s *sealer) seal(frame []byte, h *Header, d digest, draw byte) {
	role := int(h.Kind)
	if h.Spare > 0 {
		role += firstSpareRole + kinds*((h.Spare-1)*s.Group+h.Size-1)
	} else if h.Later {
		role += kinds
	}
	if s.Redraw {
		frame[len(frame)-1] = draw
		d.a += mix(uint32(draw))
	}
	tag, place := h.Tag&s.tagMask, uint32(h.Position)<<s.roleBits|uint32(role)
	tag ^= mix(place+d.a) & s.tagMask
	place ^= mix(tag+d.b) & s.placeMask
	tag ^= mix(place+d.b) & s.tagMask
	place ^= mix(tag+d.a) & s.placeMask

	body := frame[:len(frame)-s.overhead]
	both, trailer := uint64(tag)<<s.placeBits|uint64(place), frame[len(body):][:s.Trailer]
	for i := len(trailer) - 1; i >= 0; i-- {
		trailer[i] = byte(both)
		both >>= 8
	}
	whiten(body, body, tag, place)
}

// open stores the header of a frame in h and its plain body in dst, and returns the body's digest.
func (s *sealer) open(h *Header, dst, frame []byte) (d digest, ok bool) {
	body := frame[:len(frame)-s.overhead]
	var both uint64
	for _, b := range frame[len(body):][:s.Trailer] {
		both = both<<8 | uint64(b)
	}
	tag, place := uint32(both>>s.placeBits), uint32(both)&s.placeMask
	whiten(dst, body, tag, place)
	d = s.hash(dst[:len(body)])

	key := d
	if s.Redraw {
		key.a += mix(uint32(frame[len(frame)-1]))
	}
	place ^= mix(tag+key.a) & s.placeMask
	tag ^= mix(place+key.b) & s.tagMask
	place ^= mix(tag+key.b) & s.placeMask
	tag ^= mix(place+key.a) & s.tagMask
	role := int(place & (1<<s.roleBits - 1))
	if role >= firstSpareRole+kinds*s.Group*s.Spare {
		return d, false
	}
	h.Tag, h.Position, h.Kind, h.Former = tag, int(place>>s.roleBits), Kind(role%kinds), s.former
	h.Later, h.Spare, h.Size = kinds <= role && role < firstSpareRole, 0, 0
	if role >= firstSpareRole {
		pair := (role - firstSpareRole) / kinds
		h.Spare, h.Size = pair/s.Group+1, pair%s.Group+1
	}
	return d, true
}

func (s *sealer) unseal(f *opened, sealed, room []byte) (ok bool) {
	f.body = room[:len(sealed)-s.overhead]
	f.digest, ok = s.open(&f.header, f.body, sealed)
	if ok && f.header.Spare == 0 {
		_, ok = Payload(f.body, f.header.Kind)
	}
	return ok
}

func (f Format2) unsealers() []unsealer {
	own := f.Framing.sealer()
	if !f.Former || !f.Framing.HasFormer() {
		return []unsealer{&own}
	}
	former := own
	former.Digest, former.former = nil, true
	return []unsealer{&own, &former}
}
