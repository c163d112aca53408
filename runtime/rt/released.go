package rt

// CorrectBytes is RepairBytes with the code in separate arguments.
func CorrectBytes(field, table string, roots, columns int, word, parity []byte, erased, work, logs []uint16, scratch []byte) bool {
	return RepairBytes(ReedSolomon{Field: table, Roots: roots, Columns: columns}, word, parity, erased, logs, scratch)
}

// SmallCorrect is Repair for one column over GF(256), without the parity of its data.
func SmallCorrect(field string, roots int, word []byte, erased []uint16, work []byte) bool {
	// Against a parity of zeros as long as the word, the syndromes are the word's own.
	var zeros [255]byte
	var room [5 * 256]uint16
	return Repair(BCH{field, 255, 256, 0, roots, 1, 1}, word, zeros[:len(word)], erased, room[:])
}
