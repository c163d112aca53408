package vt

import "github.com/insdelgen/insdelgen/runtime/rt"

// Mend implements model.Mender, for an alphabet that is a power of two. A changed symbol moves two
// steps, or for bits one, so the moment of each neighbour comes at once.
func (c *Code) Mend(body, steps []byte, try func() bool) bool {
	q, n, modulus := c.Alphabet, len(body), c.Modulus()
	copy(steps, body)
	if q > 2 {
		rt.Steps(q, steps, body)
	}
	_, moment := rt.Moment(steps)
	lack := (modulus - moment%modulus) % modulus
	for i, was := range body {
		for by := 1; by < q; by++ {
			change := int64((int(steps[i])+by)&(q-1)-int(steps[i])) * int64(n-i)
			if q > 2 && i+1 < n {
				change += int64((int(steps[i+1])-by)&(q-1)-int(steps[i+1])) * int64(n-i-1)
			}
			if short := lack - change; short != 0 && short != modulus && short != -modulus && short != 2*modulus {
				continue
			}
			body[i] = byte((int(was) + by) & (q - 1))
			if try() {
				return true
			}
		}
		body[i] = was
	}
	return false
}
