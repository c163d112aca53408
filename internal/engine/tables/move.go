package tables

import "encoding/binary"

// ChunkTable returns consecutive chunks in the form that rt.Deposit reads.
func ChunkTable(chunks []Chunk) string {
	var table []byte
	for _, c := range chunks {
		for _, mask := range []uint64{c.Data, c.Fixed, c.Value} {
			table = binary.LittleEndian.AppendUint64(table, mask)
		}
		end := c.Bit%8 + c.DataBits()
		table = append(table, byte(c.Size), byte(end/8), byte(64-end))
	}
	return string(table)
}
