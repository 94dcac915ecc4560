package neighbor

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var origin geom.Point

func nodeAt(address routing.Address, x float64) *Node {
	position := routing.At(x, 0)
	return &Node{address, geom.Round(&position, 2)}
}

func TestSilentNeighboursExpire(t *testing.T) {
	table := NewTable(10)
	for now, address := range []routing.Address{7, 3, 5, 7} {
		table.Hear(nodeAt(address, 1), &origin, routing.Time(now))
	}
	for _, step := range []struct {
		now, next routing.Time
		left      []routing.Address
	}{
		{10, 11, []routing.Address{3, 5, 7}},
		{11, 12, []routing.Address{5, 7}},
		{13, routing.Never, nil},
	} {
		next := table.Expire(step.now)
		same := slices.EqualFunc(table.Nodes(), step.left, func(n Node, a routing.Address) bool { return n.Address == a })
		if next != step.next || !same {
			t.Errorf("at %d the table has %v until %d, want %v until %d", step.now, table.Nodes(), next, step.left, step.next)
		}
	}
}

func TestVersionFollowsChanges(t *testing.T) {
	table := NewTable(10)
	for _, step := range []struct {
		name    string
		do      func()
		changes bool
	}{
		{"a new neighbour", func() { table.Hear(nodeAt(1, 1), &origin, 0) }, true},
		{"the same again", func() { table.Hear(nodeAt(1, 1), &origin, 1) }, false},
		{"a move", func() { table.Hear(nodeAt(1, 2), &origin, 2) }, true},
		{"removing an unknown node", func() { table.Remove(2) }, false},
		{"expiry", func() { table.Expire(12) }, true},
	} {
		before := table.Version()
		step.do()
		if (table.Version() != before) != step.changes {
			t.Errorf("%s: the version went from %d to %d", step.name, before, table.Version())
		}
	}
}

func TestFullTableKeepsTheClosest(t *testing.T) {
	table := NewTable(10)
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(Limit + 200) {
		table.Hear(nodeAt(routing.Address(i+1), float64(i)), &origin, 0)
	}
	for address := routing.Address(1); address <= Limit+200; address++ {
		if kept := table.Find(address) != nil; kept != (address <= Limit) {
			t.Fatalf("node %v kept: %v", address, kept)
		}
	}
}

func TestIntervalsSpanHalfToOneAndAHalfPeriods(t *testing.T) {
	timer := NewTimer(time.Second, rand.New(rand.NewPCG(1, 1)))
	timer.Start(0)
	var intervals []routing.Time
	for range 1000 {
		now := timer.Next()
		firedEarly := timer.Fire(now - 1)
		firedOnTime := timer.Fire(now)
		if firedEarly || !firedOnTime {
			t.Fatalf("the timer does not fire at %v exactly", now)
		}
		intervals = append(intervals, timer.Next()-now)
	}
	least, most := slices.Min(intervals).Seconds(), slices.Max(intervals).Seconds()
	if least < 0.5 || least > 0.51 || most < 1.49 || most >= Timeout(time.Second, 1).Seconds() {
		t.Errorf("intervals go from %v to %v s", least, most)
	}
}
