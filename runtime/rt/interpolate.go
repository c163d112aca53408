package rt

// interpolate stores in fixes, column by column, the values at the targets of the
// codewords that have the given rows of values at the sources, and zeros elsewhere.
//
// The value at t is the sum of value(u)·L(u), where L is the Lagrange polynomial of t:
// the product of u's gaps to the other targets, over that of t's.
func interpolate(c ReedSolomon, fixes, targets, sources, values, gaps []byte, logs []uint16) {
	for i, u := range sources {
		scale := uint(logGaps(c.Field, u, targets))
		for column, v := range values[i*c.Columns:][:c.Columns] {
			logs[column*c.Roots+i] = zeroLog
			if v != 0 {
				logs[column*c.Roots+i] = uint16((uint(c.Field[byteLogs+int(v)]) + scale) % 255)
			}
		}
	}
	gaps = gaps[:len(sources)]
	for k, t := range targets {
		for i, u := range sources {
			gaps[i] = 255 - c.Field[byteLogs+int(t^u)]
		}
		scale := 255 - uint(logGaps(c.Field, t, targets))%255
		for column := 0; column < c.Columns; column++ {
			fix := sumPowers(c.Field, logs[column*c.Roots:], gaps)
			if fix != 0 {
				fix = c.Field[uint(c.Field[byteLogs+int(fix)])+scale]
			}
			fixes[column*c.Roots+k] = fix
		}
	}
}

// interpolateFast is interpolate, and returns false if there is no kernel for that.
func interpolateFast(c ReedSolomon, fixes, targets, sources, values []byte) bool {
	if c.Roots > 64 {
		return false
	}
	fixes, values = fixes[:c.Columns*len(targets)], values[:c.Columns*len(sources)]
	if vectorUnits&unitGFNI != 0 {
		for first := 0; first < c.Columns; first += 12 {
			interpolateGFNI(fixes[first*len(targets):], targets, sources, values[first:], min(c.Columns-first, 12), c.Columns)
		}
		return true
	}
	if c.Columns == 1 || c.Helper == "" {
		return false
	}
	// The Lagrange polynomials are made once for all columns, for 16 targets at a time.
	var weights [64 * 16]byte
	var sum [16]byte
	var scales [64 + 16]uint16
	logs, powers := c.Field[byteLogs:][:256], c.Helper[helperPowers:][:1024]
	for k, t := range targets {
		own := uint16(0)
		for other, u := range targets[:k] {
			own, scales[other&63] = own+uint16(logs[t^u]), scales[other&63]+uint16(logs[t^u])
		}
		scales[k&63] = own
	}
	for k := range targets {
		scales[k&63] = 510 - scales[k&63]%255
	}
	for first := 0; first < len(targets); first += 16 {
		some, theirs := targets[first:min(first+16, len(targets))], (*[16]uint16)(scales[first:])
		for i, u := range sources {
			row, scale := (*[16]byte)(weights[16*i:]), uint16(logGaps(c.Field, u, targets))%255
			for k, t := range some {
				row[k&15] = powers[(scale+theirs[k&15]-uint16(logs[t^u]))%1024]
			}
		}
		for column := 0; column < c.Columns; column++ {
			combineAVX2(&sum, weights[:16*len(sources)], values[column:], c.Helper[:helperOrder], c.Columns)
			copy(fixes[column*len(targets)+first:], sum[:len(some)])
		}
	}
	return true
}

// logGaps returns a logarithm of the product of the differences between x and the
// other points.
func logGaps(table string, x byte, points []byte) (sum int) {
	table = table[byteLogs : byteLogs+256]
	for _, p := range points {
		sum += int(table[x^p])
	}
	return sum
}

// sumPowers returns the sum of α^(a[i]+b[i]).
func sumPowers(table string, a []uint16, b []byte) (sum byte) {
	table, a = table[:byteLogs], a[:len(b)]
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum ^= table[(a[0]+uint16(b[0]))%byteLogs] ^ table[(a[1]+uint16(b[1]))%byteLogs] ^
			table[(a[2]+uint16(b[2]))%byteLogs] ^ table[(a[3]+uint16(b[3]))%byteLogs]
	}
	for i, log := range b {
		sum ^= table[(a[i]+uint16(log))%byteLogs]
	}
	return sum
}
