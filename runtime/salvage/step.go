package salvage

import (
	"math/bits"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// This file makes one row of the lattice from the one before. Weights have 24 more bits while
// they are computed.

const (
	group     = 8         // lanes that are computed at a time
	narrowRow = 3 + group // the cells in a row of one group, without holes
	unknown   = 1 << 8
	ones      = 0x0101010101010101
)

// symbol returns a symbol of the input, or unknown if it has not arrived or is not in the alphabet.
func (d *decoder) symbol(j int) uint {
	if uint(j) >= uint(len(d.input)) || uint(d.input[j])>>(d.Width&15) != 0 {
		return unknown
	}
	return uint(d.input[j])
}

// knownCount returns the number of known bits of a position.
func knownCount(known uint16) uint { return uint(bits.OnesCount8(uint8(known >> 8))) }

// misfit returns the cost in bits of reading a symbol at a position with the given known bits.
func (d *decoder) misfit(symbol uint, known uint16) uint {
	switch {
	case symbol == unknown:
		return knownCount(known)
	case (symbol^uint(known))&uint(known>>8) != 0:
		return knownCount(known) + d.changed
	}
	return 0
}

// misfits returns the misfit of a group of symbols from j on, a byte each, the first highest.
func (d *decoder) misfits(j int, known uint16) (costs uint64) {
	if j >= 0 && j+group <= len(d.input) {
		if x := rt.LoadBE(d.input[j:]); x&d.outside == 0 {
			x = (x ^ uint64(known&0xff)*ones) & (uint64(known>>8) * ones)
			return (x&(0x7f*ones) + 0x7f*ones | x) >> 7 & ones * uint64(knownCount(known)+d.changed)
		}
	}
	for k := 0; k < group; k++ {
		costs = costs<<8 | uint64(d.misfit(d.symbol(j+k), known))
	}
	return costs
}

// advance computes the rows after the positions from at to end−1, in the slots after the one that rows starts with.
// It stops after a row that it had to scale. It returns the next position, the power of two of that scaling, and the
// number of known bits that it has passed.
func (d *decoder) advance(rows []uint32, at, end int) (next, up, passed int) {
	rowLen, inserted, deleted := d.rowLen, uint64(1<<24)>>(d.inserted&63), uint64(1<<24)>>(d.deleted&63)
	for _, known := range d.known[at:end] {
		from, to := rows[:rowLen], rows[rowLen:][:rowLen]
		rows = rows[rowLen:]
		var top uint64
		if rowLen == narrowRow { // the common case, without step's loop
			from, to := (*[narrowRow]uint32)(from), (*[narrowRow]uint32)(to)
			in, out := (*[group + 2]uint32)(from[1:]), (*[group]uint32)(to[2:])
			to[0], to[1], to[2+group] = from[0]+1, 0, 0
			if known == 0 {
				top = readFreely(out, in, inserted, deleted)
				d.steps -= group / 2
			} else {
				count := knownCount(known)
				top = readOn(out, in, d.misfits(int(int32(from[0])), known), 1<<24, inserted, deleted>>(count&63))
				passed, d.steps = passed+int(count), d.steps-narrowRow/2
			}
		} else {
			to[0], to[1], to[2+d.lanes], to[rowLen-1] = from[0]+1, 0, 0, 0
			top, passed = d.step(to, from, known, 1<<24), passed+int(knownCount(known))
		}
		outOfRange := top>>(24+27) == 0 || top>>(24+31) != 0
		if outOfRange {
			up = min(24+30-bits.Len64(top), 8)
			d.step(to, from, known, 1<<(24+up))
		}
		if at&3 == 3 {
			d.follow(to)
		}
		at++
		if outOfRange {
			break
		}
	}
	return at, up, passed
}

// step stores the next row, times unit/2^24, and returns the union of the bits of its weights.
func (d *decoder) step(to, from []uint32, known uint16, unit uint64) (top uint64) {
	count := knownCount(known)
	inserted, deleted := unit>>(d.inserted&63), unit>>((d.deleted+count)&63)
	d.steps -= int64(len(to) / 2)
	for k := 0; k < d.lanes; k += group {
		in, out := (*[group + 2]uint32)(from[1+k:]), (*[group]uint32)(to[2+k:])
		var costs uint64
		if count != 0 {
			costs = d.misfits(int(int32(from[0]))+k, known)
		}
		top |= readOn(out, in, costs, unit, inserted, deleted)
		if holes := 3 + d.lanes + k; d.opened != 0 {
			lasting, opening := d.lasting*unit>>((24+count)&63), unit>>((d.opened+count)&63)
			top |= skipOn(out, (*[group]uint32)(to[holes:]), (*[group]uint32)(in[2:]),
				(*[group]uint32)(from[holes+1:]), lasting, opening)
		}
	}
	return top
}

// readOn sums for each lane the ways that read a symbol, that skip one first, and that read none.
func readOn(out *[group]uint32, in *[group + 2]uint32, costs, read, inserted, deleted uint64) (top uint64) {
	for k := 0; k < group-1; k, costs = k+2, costs<<16 {
		a, b, c, d := uint64(in[k]), uint64(in[k+1]), uint64(in[k+2]), uint64(in[k+3])
		x := (b*read+a*inserted)>>(costs>>56&63) + c*deleted
		y := (c*read+b*inserted)>>(costs>>48&63) + d*deleted
		out[k], out[k+1], top = uint32(x>>24), uint32(y>>24), top|x|y
	}
	return top
}

// readFreely is readOn for a position with no known bits, and a unit of 2^24.
func readFreely(out *[group]uint32, in *[group + 2]uint32, inserted, deleted uint64) (top uint64) {
	for k := 0; k < group-3; k += 4 {
		a, b, c, d, e, f := uint64(in[k]), uint64(in[k+1]), uint64(in[k+2]), uint64(in[k+3]), uint64(in[k+4]), uint64(in[k+5])
		w, x := b+(a*inserted+c*deleted)>>24, c+(b*inserted+d*deleted)>>24
		y, z := d+(c*inserted+e*deleted)>>24, e+(d*inserted+f*deleted)>>24
		out[k], out[k+1], out[k+2], out[k+3], top = uint32(w), uint32(x), uint32(y), uint32(z), top|w|x|y|z
	}
	return top << 24
}

// skipOn sums the ways that open a hole or go on in one, and adds to out those that then close it.
func skipOn(out, holesOut, above, holesAbove *[group]uint32, lasting, opening uint64) (top uint64) {
	for k := range out {
		x := uint64(holesAbove[k])*lasting + uint64(above[k])*opening
		top, holesOut[k] = top|x, uint32(x>>24)
		out[k] += holesOut[k] >> closed
	}
	return top
}

// centre returns the lane at which the window starts. Holes lie below it.
func (d *decoder) centre() int {
	if d.opened != 0 {
		return d.lanes - 6
	}
	return d.lanes / 2
}

// follow moves the window of a row by one lane, if ways that matter are near its edge. With
// holes, it stays as low as those at the top allow.
func (d *decoder) follow(row []uint32) {
	const matters = 1 << 12
	low, high := row[2], row[1+d.lanes]
	down, up := low>>4 > high+matters>>4, high>>4 > low+matters>>4
	if d.opened != 0 {
		down, up = high|row[d.lanes] == 0, high > matters
	}
	if !down && !up {
		return
	}
	for part := row[2:]; len(part) > 0; part = part[d.lanes+1:] {
		if down {
			copy(part[1:d.lanes], part)
			part[0] = 0
		} else {
			copy(part[:d.lanes], part[1:])
		}
	}
	if down {
		row[0]--
	} else {
		row[0]++
	}
}
