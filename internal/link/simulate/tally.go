package simulate

import "math"

// Fates count what became of frames.
type Fates struct{ Recovered, Refused, Wrong int }

// Lost returns the number that were not recovered.
func (f Fates) Lost() int { return f.Refused + f.Wrong }

// A Tally is the result of a simulation.
type Tally struct {
	Frames int
	Beyond int // those that got more damage than the code is proved to survive

	Decode   Fates // by Decode alone
	Checked  Fates // under a checksum
	Salvaged Fates // and with salvage of those that it refuses

	// Ideal is set if the code cannot carry a stream. The checksum is then one that takes only
	// the message sent, and no room.
	Ideal bool
}

// Delivered returns the fates without salvage, under a checksum if there is room for one.
func (t Tally) Delivered() Fates {
	if t.Ideal {
		return t.Decode
	}
	return t.Checked
}

// A fate is that of one frame.
type fate uint8

const (
	refused fate = iota
	recovered
	wrong
)

func (f *Fates) add(one fate) {
	switch one {
	case recovered:
		f.Recovered++
	case wrong:
		f.Wrong++
	default:
		f.Refused++
	}
}

// Interval returns Wilson's 95% confidence interval for the probability of an event that was
// seen in count of so many frames.
func Interval(count, frames int) (low, high float64) {
	const z = 1.959964
	k, n := float64(count), float64(frames)
	centre, half := (k+z*z/2)/(n+z*z), z/(n+z*z)*math.Sqrt(k*(n-k)/n+z*z/4)
	low, high = centre-half, centre+half
	if count == 0 {
		low = 0
	}
	if count == frames {
		high = 1
	}
	return low, high
}
