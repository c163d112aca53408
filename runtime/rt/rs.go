package rt

// The table of GF(256) for CorrectBytes has α^i for i < 510, zeros up to 1024, and
// then the logarithms, with 0 for zero. A product needs no reduction and no test.
const (
	byteLogs = 1024
	zeroLog  = 511 // stands for the logarithm of zero
)

// CorrectBytes is Correct for a Reed-Solomon code over GF(256) whose first root is 1.
// The columns share their erased rows, so it solves for those once. A wrong row that
// one column shows is erased in all.
//
// It also needs len(parity) entries of logs, and 3·roots + 2·len(parity) of scratch.
func CorrectBytes(field, table string, roots, columns int, word, parity []byte, erased, work, logs []uint16, scratch []byte) bool {
	if len(erased) > roots {
		return false
	}
	for {
		column := fillRows(table, roots, columns, word, parity, erased, logs, scratch)
		if column < 0 {
			return true
		}
		found, ok := locate(field, 255, 0, roots, columns, 1, column, word, parity, erased, work)
		if !ok || len(found) <= len(erased) {
			return false
		}
		erased = found
	}
}

// fillRows repairs a word that is wrong only in erased rows, and returns −1. Otherwise
// it changes nothing, and returns a column that is wrong elsewhere.
//
// Let D be the word minus the codeword of its data. The error minus D is a codeword
// that is zero outside the erased rows and the parity rows. Of those rows, take as many
// as there are roots, the erased ones among them, as targets. At the others, the
// sources, that codeword equals D, which determines it. Row r has the point α^r.
func fillRows(table string, roots, columns int, word, parity []byte, erased, logs []uint16, scratch []byte) int {
	targets, sources, isErased := scratch[:roots], scratch[roots:roots], scratch[2*roots:3*roots]
	values, fixes := scratch[3*roots:3*roots], scratch[3*roots+roots*columns:]
	received := word[len(word)-roots*columns:]

	// The targets that are not erased come first: they must need no repair.
	checks := roots - len(erased)
	clear(isErased)
	for i, row := range erased {
		if targets[checks+i] = table[row&0xff]; int(row) < roots {
			isErased[row] = 1
		}
	}
	for row, done := 0, 0; row < roots; row++ {
		switch at := (roots - 1 - row) * columns; {
		case isErased[row] != 0:
		case done < checks:
			targets[done] = table[row]
			done++
		default:
			sources, values = append(sources, table[row]), values[:len(values)+columns]
			subtract(values[len(values)-columns:], received[at:], parity[at:])
		}
	}
	if !interpolateFast(fixes, targets, sources, values, columns) {
		interpolate(table, roots, columns, fixes, targets, sources, values, isErased, logs)
	}

	for k, t := range targets {
		row := int(table[byteLogs+int(t)])
		into := word[len(word)-(row+1)*columns:][:columns]
		base := into
		if row < roots {
			base = parity[(roots-1-row)*columns:][:columns]
		}
		for column, b := range base {
			if b ^= fixes[column*roots+k]; k < checks && b != into[column] {
				return column
			}
			into[column] = b
		}
	}
	return -1
}

// subtract stores a − b in dst.
func subtract(dst, a, b []byte) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] ^ b[i]
	}
}

// interpolate stores in fixes, column by column, the values at the targets of the
// codewords that have the given rows of values at the sources, and zeros elsewhere.
//
// The value at t is the sum of value(u)·L(u), where L is the Lagrange polynomial of t:
// the product of u's gaps to the other targets, over that of t's.
func interpolate(table string, roots, columns int, fixes, targets, sources, values, gaps []byte, logs []uint16) {
	if len(sources) == 0 {
		clear(fixes)
		return
	}
	for i, u := range sources {
		scale := uint(logGaps(table, u, targets))
		for column, v := range values[i*columns:][:columns] {
			logs[column*roots+i] = zeroLog
			if v != 0 {
				logs[column*roots+i] = uint16((uint(table[byteLogs+int(v)]) + scale) % 255)
			}
		}
	}
	gaps = gaps[:len(sources)]
	for k, t := range targets {
		for i, u := range sources {
			gaps[i] = 255 - table[byteLogs+int(t^u)]
		}
		scale := 255 - uint(logGaps(table, t, targets))%255
		for column := 0; column < columns; column++ {
			fix := sumPowers(table, logs[column*roots:], gaps)
			if fix != 0 {
				fix = table[uint(table[byteLogs+int(fix)])+scale]
			}
			fixes[column*roots+k] = fix
		}
	}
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
