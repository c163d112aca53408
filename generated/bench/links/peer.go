package main

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/klauspost/reedsolomon"
)

// A peer sends groups of shards under Reed-Solomon. A frame is a sequence byte, a shard and a
// CRC-32, stuffed by COBS (Cheshire and Baker) and followed by a zero. The receiver knows the
// size of the file.
type peer struct{ payload, data, spare int }

// groups calls work with the code of each group, and its bytes of the file.
func (p peer) groups(size int, work func(code reedsolomon.Encoder, data, from, to int) error) error {
	for from := 0; from < size; from += p.data * p.payload {
		to := min(from+p.data*p.payload, size)
		data := (to - from + p.payload - 1) / p.payload
		code, err := reedsolomon.New(data, p.spare)
		if err == nil {
			err = work(code, data, from, to)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p peer) encode(file []byte) (wire []byte, err error) {
	sequence := byte(0)
	err = p.groups(len(file), func(code reedsolomon.Encoder, data, from, to int) error {
		all := make([]byte, (data+p.spare)*p.payload)
		copy(all, file[from:to])
		shards := slices.Collect(slices.Chunk(all, p.payload))
		err := code.Encode(shards)
		for _, shard := range shards {
			frame := append([]byte{sequence}, shard...)
			wire = append(stuff(wire, binary.BigEndian.AppendUint32(frame, crc32.ChecksumIEEE(frame))), 0)
			sequence++
		}
		return err
	})
	return wire, err
}

func (p peer) decode(wire []byte, size int) (file []byte, err error) {
	shards, due := map[int][]byte{}, 0
	for piece := range bytes.SplitSeq(wire, []byte{0}) {
		frame := unstuff(piece)
		if end := 1 + p.payload; len(frame) == end+4 && crc32.ChecksumIEEE(frame[:end]) == binary.BigEndian.Uint32(frame[end:]) {
			due += int(frame[0] - byte(due))
			shards[due] = frame[1:end]
			due++
		}
	}
	first := 0
	err = p.groups(size, func(code reedsolomon.Encoder, data, from, to int) error {
		group := make([][]byte, data+p.spare)
		for i := range group {
			group[i] = shards[first+i]
		}
		first += len(group)
		if err := code.ReconstructData(group); err != nil {
			return err
		}
		file = append(file, bytes.Join(group[:data], nil)[:to-from]...)
		return nil
	})
	return file, err
}

// stuff appends frame without its zeros: each block of other bytes follows its length plus one.
// A zero comes after every block but the last and those of 254 bytes.
func stuff(wire, frame []byte) []byte {
	for block := range bytes.SplitSeq(frame, []byte{0}) {
		for ; len(block) >= 254; block = block[254:] {
			wire = append(append(wire, 255), block[:254]...)
		}
		wire = append(append(wire, byte(len(block)+1)), block...)
	}
	return wire
}

// unstuff is the inverse of stuff, and returns nil if a length is wrong.
func unstuff(piece []byte) (frame []byte) {
	for len(piece) > 0 {
		n := int(piece[0])
		if n > len(piece) {
			return nil
		}
		frame, piece = append(frame, piece[1:n]...), piece[n:]
		if n < 255 && len(piece) > 0 {
			frame = append(frame, 0)
		}
	}
	return frame
}
