package weave

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// maxRegions is enough for a plane a million radio ranges across, or a cube of 500.
const maxRegions = 64

// route is the first hops of a way, in order. The rest is noHop.
type route [8]hopID

func (r *route) pop() { binary.LittleEndian.PutUint64(r[:], binary.LittleEndian.Uint64(r[:])>>8) }

// routeOf returns the first few of at least eight hops.
func routeOf(hops []hopID, most uint16) (r route) {
	binary.LittleEndian.PutUint64(r[:], binary.LittleEndian.Uint64(hops)&(1<<(8*min(most, maxTrace))-1))
	return r
}

func (r *route) len() int { return (bits.Len64(binary.LittleEndian.Uint64(r[:])) + 7) / 8 }

// mark is a node to head for, and the hops that a packet once took from it to here.
type mark struct {
	at   point
	hops uint16
}

// entry is a waypoint routing entry (section 3.6). Its route's first hop is a neighbour.
type entry struct {
	waypoint, checkpoint mark
	route                route
	learned              routing.Time
}

// table holds a node's waypoints, by region. It has all its memory from the start,
// because it fills while packets are forwarded.
type table struct {
	partition
	perRegion int
	ageing    float64 // nanoseconds
	// entries has perRegion places for each of regions.
	entries []entry
	// The first used slots each have a region, and a count of its entries. slots has one
	// more than each region's slot, or 0 if it has none.
	used    int
	counts  [maxRegions]uint8
	slots   [(maxLevel + 1) << octantBits]uint8
	regions [maxRegions]region
}

// newTable keeps the entries in room if that is large enough.
func newTable(room []entry, perRegion int, ageing routing.Time) table {
	size := maxRegions * perRegion
	return table{partition: newPartition(&point{}, 0), perRegion: perRegion, ageing: float64(ageing), entries: slices.Grow(room, size)[:size]}
}

func (t *table) inSlot(slot int) []entry { return t.entries[slot*t.perRegion:][:t.counts[slot]] }

func (t *table) in(r region) []entry {
	if t.slots[r] == 0 {
		return nil
	}
	return t.inSlot(int(t.slots[r]) - 1)
}

// around returns the entries of the region that holds a point.
func (t *table) around(at *point) []entry { return t.in(t.regionOf(at)) }

// rank is the square of the waypoint's metric, its distance per hop, which is discounted
// for its age (section 3.10). Callers work out the distance, or this would be too large to inline.
func (t *table) rank(e *entry, squareMetres float64, now routing.Time) float64 {
	cost := float64(e.waypoint.hops) * (t.ageing + float64(now-e.learned))
	return squareMetres / (cost * cost)
}

// offer keeps an entry if its region has room or one that ranks no higher. A waypoint
// that is there already competes only with itself.
func (t *table) offer(e *entry, here *point, now routing.Time) {
	r := t.regionOf(&e.waypoint.at)
	if t.slots[r] == 0 {
		if t.used == maxRegions {
			return
		}
		t.regions[t.used], t.counts[t.used], t.slots[r] = r, 0, uint8(t.used+1)
		t.used++
	}
	slot := int(t.slots[r]) - 1
	entries := t.inSlot(slot)
	var rival *entry
	lowest, known := math.Inf(1), false
	for i := 0; i < len(entries) && !known; i++ {
		known = entries[i].waypoint.at == e.waypoint.at
		if rank := t.rank(&entries[i], squaredDistance(here, &entries[i].waypoint.at), now); known || rank < lowest {
			rival, lowest = &entries[i], rank
		}
	}
	switch {
	case !known && len(entries) < t.perRegion:
		t.entries[slot*t.perRegion+len(entries)] = *e
		t.counts[slot]++
	case t.rank(e, squaredDistance(here, &e.waypoint.at), now) >= lowest:
		*rival = *e
	}
}

// closest returns, of the waypoints in the target's region, the one closest to it (section
// 3.7) if its gap is less than the one to beat. It leaves out routes that begin with avoid,
// and the packet's own source, which the packet has just taught this node.
func (t *table) closest(p *packet, toBeat gap, avoid hopID) (closest *entry) {
	entries := t.around(&p.target)
	for i := range entries {
		e := &entries[i]
		if g := gapBetween(&e.waypoint.at, &p.target); g < toBeat && e.route[0] != avoid && e.waypoint.at != p.source.at {
			closest, toBeat = e, g
		}
	}
	return closest
}

// nearerWaypoint returns the entry for the same waypoint, if it has fewer hops.
func (t *table) nearerWaypoint(waypoint *mark) *entry {
	entries := t.around(&waypoint.at)
	for i := range entries {
		if e := &entries[i]; e.waypoint.at == waypoint.at && e.waypoint.hops < waypoint.hops {
			return e
		}
	}
	return nil
}

// nearerCheckpoint returns the entry with the fewest hops to the same checkpoint, if those
// are fewer. A checkpoint can be the way into any of the regions of its own size.
func (t *table) nearerCheckpoint(checkpoint *mark) (nearest *entry) {
	level, hops := t.regionOf(&checkpoint.at).level(), checkpoint.hops
	for octant := range region(1 << octantBits) {
		entries := t.in(region(level)<<octantBits | octant)
		for i := range entries {
			if e := &entries[i]; e.checkpoint.at == checkpoint.at && e.checkpoint.hops < hops {
				nearest, hops = e, e.checkpoint.hops
			}
		}
	}
	return nearest
}

func (t *table) remove(unwanted func(*entry) bool) {
	for slot := t.used - 1; slot >= 0; slot-- {
		entries, kept := t.inSlot(slot), 0
		for i := range entries {
			if !unwanted(&entries[i]) {
				entries[kept] = entries[i]
				kept++
			}
		}
		if t.counts[slot] = uint8(kept); kept == 0 {
			// The last slot moves here.
			t.used--
			emptied, moved := t.regions[slot], t.regions[t.used]
			copy(t.entries[slot*t.perRegion:], t.inSlot(t.used))
			t.regions[slot], t.counts[slot], t.slots[moved] = moved, t.counts[t.used], uint8(slot+1)
			t.slots[emptied] = 0
		}
	}
}

func (t *table) all() (all []entry) {
	for slot := range t.used {
		all = append(all, t.inSlot(slot)...)
	}
	return all
}

// repartition sorts the entries anew if the node's own cube is no longer the same.
func (t *table) repartition(p partition, here *point, now routing.Time) {
	if p == t.partition {
		return
	}
	all := t.all()
	t.partition, t.used = p, 0
	clear(t.slots[:])
	for i := range all {
		t.offer(&all[i], here, now)
	}
}

func (t *table) show() routing.Table {
	table := routing.Table{
		Name: "waypoints", Columns: []string{"waypoint", "region", "hops", "route", "checkpoint", "learned"}, Limit: len(t.entries),
	}
	for _, e := range t.all() {
		r, checkpoint := t.regionOf(&e.waypoint.at), "none"
		if e.checkpoint.hops > 0 {
			checkpoint = e.checkpoint.at.String()
		}
		table.Add(e.waypoint.at, fmt.Sprintf("%d/%03b", r.level(), r%(1<<octantBits)), e.waypoint.hops, e.route[:e.route.len()], checkpoint, e.learned)
	}
	return table
}
