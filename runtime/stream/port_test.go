package stream_test

import (
	"encoding/binary"
	"hash/crc32"
	"math/big"
	"math/bits"
	"slices"
)

// This file is an encoder written from docs/reference/formats.md, as a port to another language would be.

// A portLock is what the page takes from a lock file.
type portLock struct {
	Format        int
	Family        string
	Alphabet      int
	MessageLen    int `json:"message_len"`
	CodewordLen   int `json:"codeword_len"`
	Edits         int `json:"max_edits"`
	Substitutions int `json:"max_substitutions"`
	Outer         struct{ Alphabet, Roots, Columns int }
	Layout        struct {
		Period string
		Hit    int
	}
	Stream struct {
		Trailer, Group, Spare int
		BitOrder              string `json:"bit_order"`
		NoSync                bool   `json:"no_sync"`
		Redraw                bool
	}
	draw byte // of every frame
}

func (l portLock) width() int      { return bits.Len(uint(l.Alphabet - 1)) }
func (l portLock) frameBytes() int { return l.MessageLen * l.width() / 8 }

func toBits[N byte | int](numbers []N, width int) (all []int) {
	for _, n := range numbers {
		for i := width - 1; i >= 0; i-- {
			all = append(all, int(n)>>i&1)
		}
	}
	return all
}

func fromBits(all []int, width int) (numbers []int) {
	for piece := range slices.Chunk(all, width) {
		n := 0
		for i, bit := range piece {
			n |= bit << (width - 1 - i)
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func times(a, b, modulus int) (product int) {
	for ; b > 0; b >>= 1 {
		product ^= a * (b & 1)
		a = min(a<<1, a<<1^modulus)
	}
	return product
}

func (l portLock) markerCodeword(message []int) (word []int) {
	size, modulus, columns := 8, 0x11d, l.Outer.Columns
	if l.Outer.Alphabet == 65536 {
		size, modulus = 16, 0x1002d
	}
	generator := []int{1}
	for root := 1; len(generator) <= l.Outer.Roots; root = times(root, 2, modulus) {
		generator = append(generator, 0)
		for i := len(generator) - 1; i > 0; i-- {
			generator[i] ^= times(generator[i-1], root, modulus)
		}
	}
	data := toBits(message, l.width())
	zeros := make([]int, (size*columns-len(data)%(size*columns))%(size*columns))
	rows := slices.Concat(fromBits(slices.Concat(zeros, data), size), make([]int, l.Outer.Roots*columns))
	parity := len(rows) - l.Outer.Roots*columns
	for at := range parity {
		for i := len(generator) - 1; i >= 0; i-- {
			rows[at+i*columns] ^= times(generator[i], rows[at], modulus)
		}
	}
	for data = append(data, toBits(rows[parity:], size)...); len(data) > 0; {
		symbol, room := make([]int, l.width()), l.width()
		if mark := l.Layout.Period[len(word)%len(l.Layout.Period)]; mark != '.' {
			room--
			symbol[room] = int(mark - '0')
		}
		data = data[copy(symbol[:room], data):]
		word = append(word, fromBits(symbol, l.width())...)
	}
	return word
}

func (l portLock) message(frame []byte) []int {
	return fromBits(append(toBits(frame, 8), make([]int, l.MessageLen*l.width()%8)...), l.width())
}

func (l portLock) wire(symbols []int) (wire []byte) {
	width := l.width()
	if 8%width != 0 {
		width = (width + 7) / 8 * 8
	}
	if perByte := 8 / width; perByte > 1 {
		symbols = slices.Concat(symbols, make([]int, (perByte-len(symbols)%perByte)%perByte))
		for packed := range slices.Chunk(symbols, perByte) {
			if l.Stream.BitOrder == "lsb" {
				slices.Reverse(packed)
			}
		}
	}
	for _, b := range fromBits(toBits(symbols, width), 8) {
		wire = append(wire, byte(b))
	}
	return wire
}

func padded(b []byte, size int) []byte {
	return slices.Concat(b, []byte{0x80}, make([]byte, size))[:size]
}

func (l portLock) frames1(data []byte) (frames [][]byte) {
	for room, last := l.frameBytes()-7, false; !last; {
		control := uint32(len(frames))
		last = len(data) < room
		if last {
			control |= 1<<23 | 1<<22
		}
		frame := append(padded(data, room), binary.BigEndian.AppendUint32(nil, control)[1:]...)
		frames = append(frames, binary.BigEndian.AppendUint32(frame, crc32.Update(1, crc32.IEEETable, frame)))
		data = data[min(room, len(data)):]
	}
	return frames
}

func portMix(x uint32) uint32 {
	for _, step := range [][2]uint32{{16, 0x85EBCA6B}, {13, 0xC2B2AE35}, {16, 1}} {
		x = (x ^ x>>step[0]) * step[1]
	}
	return x
}

func portCRC(polynomial, from uint32, body []byte) uint32 {
	register := ^from
	for _, b := range body {
		register ^= uint32(b)
		for range 8 {
			register = register>>1 ^ register&1*polynomial
		}
	}
	return ^register
}

func (l portLock) hash(body []byte) (a, b uint32) {
	a, b = uint32(l.Format+l.Stream.Trailer<<8+l.Stream.Group<<16)+uint32(l.Stream.Spare)<<24, 0x9E3779B9
	if l.Format == 3 {
		return portCRC(0xEDB88320, a, body), portCRC(0x82F63B78, a, body)
	}
	for word := range slices.Chunk(body, 4) {
		x := (a + binary.LittleEndian.Uint32(slices.Concat(word, make([]byte, 3)))) * 0x85EBCA6B
		a, b = x<<16|x>>16, ((b+x)<<16|(b+x)>>16)*0xC2B2AE35
	}
	return a, b
}

// seal takes the role that a frame has in lap 0.
func (l portLock) seal(body []byte, identity uint32, number, role int) []byte {
	i, q := map[int]int{4: 8, 5: 16, 6: 16, 7: 24}[l.Stream.Trailer], map[int]int{4: 24, 5: 24, 6: 32, 7: 32}[l.Stream.Trailer]
	d := max(q/2, bits.Len(uint(5+3*l.Stream.Group*l.Stream.Spare)))
	mod := func(x uint32, n int) uint32 { return uint32(uint64(x) % (1 << n)) }
	lap := number / (1 << (q - d))
	if lap > 0 && role < 3 {
		role += 3
	}
	tag, place := mod(identity+uint32(lap)*0x9E3779, i), uint32(number%(1<<(q-d)))<<d+uint32(role)
	a, b := l.hash(body)
	a += portMix(uint32(l.draw))
	for _, keys := range [][2]uint32{{a, b}, {b, a}} {
		tag ^= mod(portMix(place+keys[0]), i)
		place ^= mod(portMix(tag+keys[1]), q)
	}
	x := portMix(place + portMix(tag))
	key, frame := portMix(x+tag+1), slices.Clone(body)
	for word := range slices.Chunk(frame, 4) {
		x += 0x9E3779B9
		y := (x ^ x>>16 ^ key) * 0x85EBCA6B
		for k := range word {
			word[k] ^= byte((y ^ y>>16) >> (8 * k))
		}
	}
	frame = append(frame, binary.BigEndian.AppendUint64(nil, uint64(tag)<<q|uint64(place))[8-l.Stream.Trailer:]...)
	if l.Stream.Redraw {
		frame = append(frame, l.draw)
	}
	return frame
}

// frames2 returns the frames of a stream that is flushed between its parts.
func (l portLock) frames2(identity uint32, parts ...[]byte) (frames [][]byte) {
	room := l.frameBytes() - l.Stream.Trailer
	if l.Stream.Redraw {
		room--
	}
	var (
		group        [][]byte
		number, kind int
		check        uint32
	)
	endGroup := func() {
		for j := 0; j < l.Stream.Spare && len(group) > 0; j++ {
			spare := make([]byte, room)
			for i, body := range group {
				inverse := 1
				for times(inverse, (255-j)^i, 0x11d) != 1 {
					inverse++
				}
				for k, b := range body {
					spare[k] ^= byte(times(int(b), inverse, 0x11d))
				}
			}
			frames = append(frames, l.seal(spare, identity, number-1, 6+3*(j*l.Stream.Group+len(group)-1)+kind))
		}
		group = nil
	}
	add := func(body []byte, k int, tailBit byte) {
		a, b := l.hash(body)
		kind, check = k, check+portMix(a+portMix(b+uint32(4*number+k)))
		if k == 2 {
			copy(body[max(room-4, 0):], binary.BigEndian.AppendUint32(nil, check))
			body[room-1] = body[room-1]&^3 | tailBit
		}
		frames, group = append(frames, l.seal(body, identity, number, k)), append(group, body)
		number++
		if len(group) == l.Stream.Group {
			endGroup()
		}
	}
	for i, data := range parts {
		for ; len(data) >= room; data = data[room:] {
			add(data[:room], 0, 0)
		}
		final, tailBit := i == len(parts)-1, byte(0)
		if len(data) > 0 && (!final || len(data) >= room-4) {
			add(padded(data, room), 1, 0)
			data, tailBit = nil, 1
		}
		if final {
			add(append(padded(data, max(room-4, 0)), make([]byte, min(room, 4))...), 2, tailBit)
		}
		endGroup()
	}
	return frames
}

func (l portLock) syncWord() (word []int) {
	if l.CodewordLen*(l.Edits+1) <= 256 || l.Stream.NoSync {
		return nil
	}
	for budget := l.Edits + l.Substitutions; ; {
		word = append(word, int(portMix(uint32(len(word)+1))>>(32-l.width())))
		if len(word) <= budget {
			continue
		}
		starts := new(big.Int).Binomial(int64(len(word)), int64(budget))
		starts.Mul(starts, big.NewInt(int64(l.CodewordLen)))
		most := new(big.Int).Lsh(big.NewInt(32), uint(l.width()*(len(word)-budget)))
		if starts.Cmp(most) <= 0 {
			return word
		}
	}
}
