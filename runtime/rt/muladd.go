package rt

// MulAdd adds factors[i] times src to row i, over GF(256) modulo 0x11D. A row is as long
// as src, and starts stride bytes after the one before.
func MulAdd(rows []byte, stride int, factors, src []byte) {
	for i, factor := range factors {
		var products [256]byte
		for bit := 1; bit < 256; bit, factor = 2*bit, factor<<1^factor>>7*0x1d {
			for low, p := range products[:bit] {
				products[bit+low] = p ^ factor
			}
		}
		row := rows[i*stride:][:len(src)]
		for j, s := range src {
			row[j] ^= products[s]
		}
	}
}
