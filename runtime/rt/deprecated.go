package rt

// Correct is Repair with the code in separate arguments.
//
// Deprecated: Use Repair.
func Correct[S Unit](field string, n, subfield, first, roots, columns, span int, word, parity []S, erased, work []uint16) bool {
	return Repair(BCH{field, n, subfield, first, roots, columns, span}, word, parity, erased, work)
}

// CorrectBytes is RepairBytes with the code in separate arguments.
//
// Deprecated: Use RepairBytes.
func CorrectBytes(field, table string, roots, columns int, word, parity []byte, erased, work, logs []uint16, scratch []byte) bool {
	return RepairBytes(ReedSolomon{Field: table, Roots: roots, Columns: columns}, word, parity, erased, logs, scratch)
}

// SmallCorrect is Repair for one column over GF(256), without the parity of its data.
//
// Deprecated: Use RepairSmall.
func SmallCorrect(field string, roots int, word []byte, erased []uint16, work []byte) bool {
	// Against a parity of zeros as long as the word, the syndromes are the word's own.
	var zeros [255]byte
	var room [5 * 256]uint16
	return Repair(BCH{field, 255, 256, 0, roots, 1, 1}, word, zeros[:len(word)], erased, room[:])
}

// SmallParity is DivideBytes with the field in the form that Repair reads.
//
// Deprecated: Use DivideBytes.
func SmallParity(field, generator string, parity, data []byte) {
	clear(parity)
	for _, lead := range data {
		lead ^= parity[0]
		parity[copy(parity, parity[1:])] = 0
		for k := range parity {
			parity[k] ^= byte(fieldMul(field, 255, int(lead), int(generator[k])))
		}
	}
}

// MaxTowerRows is the most rows in a block of TowerParity.
//
// Deprecated: Use PairParity.
const MaxTowerRows = 192

// TowerParity has no kernel for its tables. It returns false, so its caller divides in Go.
//
// Deprecated: Use PairParity.
func TowerParity(table, matrix string, blockRows, columns int, parity, data []byte) bool {
	return false
}

// Stuff is WriteBlocks with the blocks in separate arguments.
//
// Deprecated: Use WriteBlocks.
func Stuff(sync string, syncBits, group, rowBytes int, dst, word []byte) {
	WriteBlocks(Blocks{sync, syncBits, group, rowBytes}, dst, word)
}

// Unstuff is ReadBlocks with the blocks in separate arguments.
//
// Deprecated: Use ReadBlocks.
func Unstuff(sync string, syncBits, group, rowBytes, band int, word, received, claims, content []byte, erased []uint16) []uint16 {
	return ReadBlocks(Blocks{sync, syncBits, group, rowBytes}, band, word, received, claims, content, erased)
}

// TryPatterns is SolvePatterns with the code in separate arguments.
//
// Deprecated: Use SolvePatterns.
func TryPatterns[S Unit](field string, n int, matrix string, checks, band int, msg, received []S, script []Edit, work []uint16) bool {
	return SolvePatterns(RandomCode{field, n, matrix, checks}, band, msg, received, script, work)
}
