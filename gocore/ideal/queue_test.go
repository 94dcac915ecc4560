package ideal

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestTheEventQueueIsInOrderOfTimeAndThenOfEntry(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, jitter := range []int64{1, 3, 50} {
		var q eventQueue
		var naive []queuedEvent
		var now routing.Time
		for step := range 5000 {
			if len(naive) == 0 || random.IntN(100) < 60-20*(step/500%2) {
				a := queuedEvent{at: now + 5 + routing.Time(random.Int64N(jitter)), node: step}
				if random.IntN(4) > 0 {
					a.frame = &frame{}
				}
				q.push(a.at, a.node, a.frame)
				naive = append(naive, a)
				continue
			}
			slices.SortStableFunc(naive, func(a, b queuedEvent) int { return cmp.Compare(a.at, b.at) })
			now = naive[0].at
			if q.due(now-1) || !q.due(now) || q.pop().node != naive[0].node {
				t.Fatalf("with a jitter of %d, step %d did not give %+v", jitter, step, naive[0])
			}
			naive = naive[1:]
		}
	}
}
