package rt

// The tower writes an element of GF(65536) as u + vβ, held as u + 256v. Both u and v are in
// GFNI's GF(256), and β² = β + towerConstant. So its tables are small, and a product is a
// few of GFNI's.
//
// Its table starts with the 1024 powers and zeros of a table for RepairBytes. Lists of 256
// 16-bit entries follow, at these indexes.
const (
	towerConstant = 0x20

	towerLogs       = 512 // with zeroLog for zero
	towerOfHigh     = towerLogs + 256
	towerOfLow      = towerOfHigh + 256 // the two bytes of an element of an outer word add up to its form here
	towerFromU      = towerOfLow + 256
	towerFromV      = towerFromU + 256 // and so back
	towerLowPowers  = towerFromV + 256 // α^i
	towerHighPowers = towerLowPowers + 256
)

// towerLog returns the logarithm of the low byte of a.
func towerLog(field string, a uint16) uint { return uint(TableEntry(field, towerLogs+int(a&0xff))) }

// towerExp returns the product whose logarithms add up to log.
func towerExp(field string, log uint) uint16 { return uint16(field[log%byteLogs]) }

// timesConstant returns the low byte of a times towerConstant.
func timesConstant(field string, a uint16) uint16 {
	return towerExp(field, towerLog(field, a)+towerLog(field, towerConstant))
}

// towerMul returns a·b.
func towerMul(field string, a, b uint16) uint16 {
	low := towerExp(field, towerLog(field, a)+towerLog(field, b))
	high := towerExp(field, towerLog(field, a>>8)+towerLog(field, b>>8))
	both := towerExp(field, towerLog(field, a^a>>8)+towerLog(field, b^b>>8))
	return low ^ timesConstant(field, high) | (both^low)<<8
}

// towerInverse returns 1/a, for a non-zero a: its conjugate over its norm, which is in GF(256).
func towerInverse(field string, a uint16) uint16 {
	u, v, sum := towerLog(field, a), towerLog(field, a>>8), towerLog(field, a^a>>8)
	scale := 255 - towerLog(field, towerExp(field, u+sum)^timesConstant(field, towerExp(field, 2*v)))
	return towerExp(field, sum+scale) | towerExp(field, v+scale)<<8
}

// towerPower returns α^i.
func towerPower(field string, i uint16) uint16 {
	return towerMul(field, uint16(TableEntry(field, towerLowPowers+int(i&0xff))),
		uint16(TableEntry(field, towerHighPowers+int(i>>8))))
}

// A towerFactor has the logarithms of the 2×2 matrix that multiplies by one element.
type towerFactor struct{ uu, vu, uv, vv uint16 }

func newTowerFactor(field string, a uint16) towerFactor {
	return towerFactor{
		uint16(towerLog(field, a)), uint16(towerLog(field, timesConstant(field, a>>8))),
		uint16(towerLog(field, a>>8)), uint16(towerLog(field, a^a>>8)),
	}
}

// towerValues stores the values of poly, highest coefficient first, at the points.
func towerValues(field string, values, poly, points []uint16) {
	values = values[:len(points)]
	if vectorUnits&unitGFNI != 0 && len(points) > 0 && len(poly) > 0 {
		evaluateGFNI(values, poly, points)
		return
	}
	if vectorUnits&unitAVX2 != 0 && len(points) > 0 && len(poly) > 0 {
		whole := len(points) &^ 31
		if whole > 0 {
			evaluateAVX2(values, poly, points[:whole])
		}
		if whole < len(points) {
			var rest [32]uint16
			copy(rest[:], points[whole:])
			evaluateAVX2(rest[:], poly, rest[:])
			copy(values[whole:], rest[:])
		}
		return
	}
	// Several points advance side by side, since each step waits for the one before.
	var factors [8]towerFactor
	for clear(values); len(points) > 0; {
		some := values[:min(len(points), len(factors))]
		for i := range some {
			factors[i] = newTowerFactor(field, points[i])
		}
		for _, c := range poly {
			for i, y := range some {
				u, v, f := towerLog(field, y), towerLog(field, y>>8), &factors[i%len(factors)]
				some[i] = c ^ towerExp(field, u+uint(f.uu)) ^ towerExp(field, v+uint(f.vu)) ^
					(towerExp(field, u+uint(f.uv))^towerExp(field, v+uint(f.vv)))<<8
			}
		}
		values, points = values[len(some):], points[len(some):]
	}
}

// timesRoots multiplies poly, lowest coefficient first, by 1 + X·x for each point X. It drops
// the terms that do not fit.
func timesRoots(field string, poly, points []uint16) {
	if vectorUnits&unitGFNI != 0 && len(points) > 0 && len(poly) > 1 {
		timesRootsGFNI(poly, points)
		return
	}
	const mostPadded = 256
	if vectorUnits&unitAVX2 != 0 && len(points) > 0 && len(poly) > 1 && len(poly) <= mostPadded {
		var padded [mostPadded]uint16
		whole := padded[:(copy(padded[:], poly)+15)&^15]
		for len(points) > 0 {
			var some [16]uint16
			count := copy(some[:], points)
			timesRootsAVX2(whole, &some, count)
			points = points[count:]
		}
		copy(poly, whole)
		return
	}
	for _, x := range points {
		f, carry := newTowerFactor(field, x), uint16(0)
		for i, y := range poly {
			u, v := towerLog(field, y), towerLog(field, y>>8)
			poly[i] = y ^ carry
			carry = towerExp(field, u+uint(f.uu)) ^ towerExp(field, v+uint(f.vu)) ^
				(towerExp(field, u+uint(f.uv))^towerExp(field, v+uint(f.vv)))<<8
		}
	}
}
