package rt

// The table of GF(256) for CorrectBytes has α^i for i < 510, zeros up to 1024, and
// then the logarithms, with 0 for zero. A product needs no reduction and no test.
const (
	byteLogs = 1024
	zeroLog  = 511 // stands for the logarithm of zero
)

// CorrectBytes is Correct for a Reed-Solomon code over GF(256). The columns share
// their erased rows, so it solves for those once. A wrong row that one column shows is
// erased in all. It also needs len(parity) entries of logs, and 4·roots of points.
func CorrectBytes(field, table string, first, roots, columns int, word, parity []byte, erased, work, logs []uint16, points []byte) bool {
	if len(erased) > roots {
		return false
	}
	for {
		column := fillRows(table, first, roots, columns, word, parity, erased, logs, points)
		if column < 0 {
			return true
		}
		found, ok := locate(field, 255, first, roots, columns, 1, column, word, parity, erased, work)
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
// as there are roots, the erased ones among them, as targets. At each other one, u, that
// codeword equals D, so at target t it is the sum of D(u)·L(u), where L is the Lagrange
// polynomial of t. Row r stands for the point α^r.
func fillRows(table string, first, roots, columns int, word, parity []byte, erased, logs []uint16, points []byte) int {
	// The targets that are not erased come first: they must need no repair.
	targets, sources, gaps := points[:roots], points[roots:roots], points[2*roots:3*roots]
	isErased := points[3*roots:][:roots]
	clear(isErased)
	checks := roots - len(erased)
	for i, row := range erased {
		if targets[checks+i] = table[row&0xff]; int(row) < roots {
			isErased[row] = 1
		}
	}
	for row, done := 0, 0; row < roots; row++ {
		switch {
		case isErased[row] != 0:
		case done < checks:
			targets[done] = table[row]
			done++
		default:
			sources = append(sources, table[row])
		}
	}

	// L(u) is the product of u's gaps to the other targets, over that of t's.
	received := word[len(word)-len(parity):]
	for i, u := range sources {
		row := int(table[byteLogs+int(u)])
		scale, at := logGaps(table, u, targets)+first*row, (roots-1-row)*columns
		for column := 0; column < columns; column++ {
			logs[column*roots+i] = zeroLog
			if d := received[at+column] ^ parity[at+column]; d != 0 {
				logs[column*roots+i] = uint16(uint(int(table[byteLogs+int(d)])+scale) % 255)
			}
		}
	}
	gaps = gaps[:len(sources)]
	for k, t := range targets {
		for i, u := range sources {
			gaps[i] = 255 - table[byteLogs+int(t^u)]
		}
		row := int(table[byteLogs+int(t)])
		scale, at := 255-uint(logGaps(table, t, targets)+first*row)%255, len(word)-(row+1)*columns
		for column := 0; column < columns; column++ {
			fix := sumPowers(table, logs[column*roots:], gaps)
			if fix != 0 {
				fix = table[uint(table[byteLogs+int(fix)])+scale]
			}
			if row < roots {
				fix ^= word[at+column] ^ parity[(roots-1-row)*columns+column]
			}
			if k < checks && fix != 0 {
				return column
			}
			word[at+column] ^= fix
		}
	}
	return -1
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
	for i, log := range b {
		sum ^= table[(uint(a[i])+uint(log))%byteLogs]
	}
	return sum
}
