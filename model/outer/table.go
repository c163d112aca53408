package outer

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/gf"
)

// FieldTable returns f in the form that package rt reads.
func FieldTable(f *gf.Field) string {
	var table []byte
	for i := range f.Size() - 1 {
		table = binary.LittleEndian.AppendUint16(table, f.Exp(i))
	}
	for a := range f.Size() {
		table = binary.LittleEndian.AppendUint16(table, uint16(f.Log(gf.Elem(a))))
	}
	if f.Char() != 2 {
		for i := range f.Size() - 1 {
			table = binary.LittleEndian.AppendUint16(table, f.Add(1, f.Exp(i)))
		}
	}
	return string(table)
}

// GeneratorTable returns the generator polynomial in the form that rt.Divide
// reads.
func (c *Code) GeneratorTable() string {
	var table []byte
	for _, g := range c.Generator()[1:] {
		log := c.Field.Size() - 1
		if g != 0 {
			log = c.Field.Log(g)
		}
		table = binary.LittleEndian.AppendUint16(table, uint16(log))
	}
	return string(table)
}

// ByteTable returns GF(256) in the form that rt.CorrectBytes reads.
func ByteTable() string {
	f, _ := gf.New(256)
	table := make([]byte, 1024+256)
	for i := range 255 {
		a := f.Exp(i)
		table[i], table[255+i], table[1024+int(a)] = byte(a), byte(a), byte(i)
	}
	return string(table)
}
