package vrr

import "math/bits"

// quality estimates the fraction of a neighbour's hellos that arrive, from the gaps in their sequence numbers.
type quality struct {
	// arrived has a bit for each of the neighbour's latest hellos, and span is the number of valid bits.
	arrived uint32
	span    int
}

const (
	qualityWindow = 32
	// The estimate assumes that at least this many hellos were sent, so that a single received hello does not
	// look like a perfect link.
	qualityMinSamples = 8
	// A link in use is kept down to this fraction of the threshold. Otherwise a link near the threshold would
	// flap.
	qualityHysteresis = 0.75
)

// record notes a hello whose sequence number is advance more than the last.
func (q *quality) record(advance int) {
	q.arrived = q.arrived<<advance | 1
	q.span = min(q.span+advance, qualityWindow)
}

func (q quality) estimate() float64 {
	return float64(bits.OnesCount32(q.arrived)) / float64(max(q.span, qualityMinSamples))
}

func (q quality) suffices(threshold float64, current state) bool {
	if current == pending || current == linked {
		threshold *= qualityHysteresis
	}
	return q.estimate() >= threshold
}
