package tables

import (
	"encoding/binary"
	"slices"

	"github.com/insdelgen/insdelgen/model/outer"
)

// vectorLen is the number of bytes that an entry for AVX2 makes.
const vectorLen = 32

// wideEntries returns the entries for AVX-512, each of which describes up to 64 bytes of dst and of src.
//
// For each byte of dst an entry has the offset of the first source, and then the bits to skip in that plus
// 16 times one less than the bits to take. Six 64-bit masks follow: the bytes to load, those to
// store, those whose low bit is to be set and its values, and those of src whose low bit is to be checked
// and its values. Last come a byte each for the steps to the next entry in src and in dst.
func (m move) wideEntries() (table []byte) {
	masks := func(l Layout, at int) (fixed, value uint64) {
		for i := at; i < min(at+64, len(l.Fixed)); i++ {
			fixed, value = fixed|uint64(l.Fixed[i]&1)<<(i-at), value|uint64(l.Value[i]&1)<<(i-at)
		}
		return fixed, value
	}
	for done, start := 0, 0; done < len(m.pieces); {
		var entry [128]byte
		n := 0
		for ; n < 64 && done+n < len(m.pieces) && m.pieces[done+n].source-start < 63; n++ {
			p := m.pieces[done+n]
			entry[n], entry[64+n] = byte(p.source-start), byte(p.skip+16*(p.take-1))
		}
		setFixed, setValue := masks(m.dst, done)
		checkFixed, checkValue := masks(m.src, start)
		table = append(table, entry[:]...)
		for _, mask := range []uint64{1<<min(m.srcLen-start, 64) - 1, 1<<n - 1, setFixed, setValue, checkFixed, checkValue} {
			table = binary.LittleEndian.AppendUint64(table, mask)
		}
		next := start
		done += n
		if done < len(m.pieces) {
			next = m.pieces[done].source
		}
		table, start = append(table, byte(next-start), byte(n)), next
	}
	return table
}

// narrowEntries returns the entries for AVX2. Each makes a whole vector, so the last overlaps the one before.
//
// An entry starts with five 16-bit offsets: of the 16 bytes of src for each quarter of the vector, and of the
// vector in dst. Lists follow with 16 bits for each byte, by quarters in the order 0, 2, 1, 3. The first has
// the places of its two sources, which make a pair with the first one high. The second has a factor whose
// product with the pair has the byte at its top. To gather, three more have the fixed bits of the
// pair, their values, and the bits that move up by one to close a gap. To scatter, two lists of bytes have the bits
// to keep and those to set.
func (m move) narrowEntries() (table []byte) {
	for next := 0; next < len(m.pieces); next += vectorLen {
		at := min(next, len(m.pieces)-vectorLen)
		var starts [4]int
		var places, factors, fixed, values, rising []int
		for _, quarter := range []int{0, 2, 1, 3} {
			pieces := m.pieces[at+8*quarter:][:8]
			starts[quarter] = min(pieces[0].source, m.srcLen-16)
			for _, p := range pieces {
				// The last byte of src stands in for the one after it, of which no bit is used.
				second := min(p.source+1, m.srcLen-1)
				places = append(places, (p.source-starts[quarter])<<8|(second-starts[quarter]))
				factors = append(factors, 1<<p.skip)
				if m.gathers() {
					pair := func(b []byte) int { return int(b[p.source])<<8 | int(b[second]) }
					fixed, values = append(fixed, pair(m.src.Fixed)), append(values, pair(m.src.Value))
					rising = append(rising, 0xff*int(m.src.Fixed[p.source]&1))
				}
			}
		}
		table = append(table, outer.Table(slices.Concat(starts[:], []int{at}, places, factors, fixed, values, rising))...)
		if !m.gathers() {
			table = slices.Concat(table, m.dst.Data[at:][:vectorLen], m.dst.Value[at:][:vectorLen])
		}
	}
	return table
}
