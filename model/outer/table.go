package outer

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/gf"
)

// Table returns 16-bit numbers in the form that rt.TableEntry reads.
func Table[T int | gf.Elem](entries []T) string {
	table := make([]byte, 0, 2*len(entries))
	for _, e := range entries {
		table = binary.LittleEndian.AppendUint16(table, uint16(e))
	}
	return string(table)
}

// FieldTable returns f in the form that package rt reads.
func FieldTable(f *gf.Field) string {
	var entries []gf.Elem
	for i := range f.Size() - 1 {
		entries = append(entries, f.Exp(i))
	}
	for a := range f.Size() {
		entries = append(entries, gf.Elem(f.Log(gf.Elem(a))))
	}
	if f.Char() != 2 {
		for i := range f.Size() - 1 {
			entries = append(entries, f.Add(1, f.Exp(i)))
		}
	}
	return Table(entries)
}

// GeneratorTable returns the generator polynomial in the form that rt.Divide
// reads.
func (c *Code) GeneratorTable() string {
	var logs []int
	for _, g := range c.Generator()[1:] {
		log := c.Field.Size() - 1
		if g != 0 {
			log = c.Field.Log(g)
		}
		logs = append(logs, log)
	}
	return Table(logs)
}

// ByteTable returns GF(256) in the form that rt.RepairBytes reads.
func ByteTable() string {
	f, _ := gf.New(256)
	table := make([]byte, 1024+256)
	for i := range 255 {
		a := f.Exp(i)
		table[i], table[255+i], table[1024+int(a)] = byte(a), byte(a), byte(i)
	}
	return string(table)
}
