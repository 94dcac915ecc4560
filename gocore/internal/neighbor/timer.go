package neighbor

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Timer says when to send a beacon. Each interval is uniformly distributed from 0.5 to 1.5 periods, so that
// neighbours' beacons do not keep colliding.
type Timer struct {
	period routing.Time
	random *rand.Rand
	next   routing.Time
}

// NewTimer returns a timer that has yet to be started.
func NewTimer(period routing.Time, random *rand.Rand) Timer {
	return Timer{period: period, random: random, next: routing.Never}
}

// Timeout returns the silence after which a neighbour has certainly missed the given number of beacons.
func Timeout(period routing.Time, misses int) routing.Time {
	return routing.Time(misses) * (period + period/2)
}

// Start puts the first beacon anywhere in the first period, since simulations
// start all nodes at once.
func (t *Timer) Start(now routing.Time) { t.next = now + t.draw() }

// Next returns when a beacon is due.
func (t *Timer) Next() routing.Time { return t.next }

// Fire reports whether a beacon is due. If so, it starts the next interval, and the caller must send the beacon.
func (t *Timer) Fire(now routing.Time) bool {
	if now < t.next {
		return false
	}
	t.Reset(now)
	return true
}

// Reset starts a new interval, because another frame has replaced a beacon. The new interval is drawn again,
// so the beacon may come sooner than before. If the old interval were reused, steady traffic would let short
// intervals end and restart a long one for ever, and the node would send fewer beacons than its period says.
func (t *Timer) Reset(now routing.Time) { t.next = now + t.period/2 + t.draw() }

// Trigger moves the next beacon to between an eighth and a quarter of a period from now, unless the beacon is
// already due within a quarter of a period.
func (t *Timer) Trigger(now routing.Time) {
	if t.next > now+t.period/4 {
		t.next = now + t.period/8 + t.draw()/8
	}
}

func (t *Timer) draw() routing.Time { return routing.Time(t.random.Int64N(int64(t.period))) }
