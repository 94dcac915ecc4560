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

// route is a partial route: the first hops of a path, padded with noHop.
type route [8]hopID

func (r *route) pop() { binary.LittleEndian.PutUint64(r[:], binary.LittleEndian.Uint64(r[:])>>8) }

// routeOf returns a route of up to most hops. hops must have at least eight elements.
func routeOf(hops []hopID, most uint16) (r route) {
	binary.LittleEndian.PutUint64(r[:], binary.LittleEndian.Uint64(hops)&(1<<(8*min(most, maxTrace))-1))
	return r
}

func (r *route) len() int { return (bits.Len64(binary.LittleEndian.Uint64(r[:])) + 7) / 8 }

// nodeRef refers to a source, waypoint or checkpoint by its quantised position. hops is the hop
// count of a packet that came from that node.
type nodeRef struct {
	at   point
	hops uint16
}

// entry is a waypoint routing entry (section 3.6). Its route's first hop is a neighbour.
type entry struct {
	waypoint, checkpoint nodeRef
	route                route
	learned              routing.Time
}

// table holds a node's waypoints, by region. It allocates all its memory at the start, because it
// fills while packets are forwarded.
type table struct {
	partition
	perRegion int
	ageing    float64 // nanoseconds
	// entries has perRegion places for each of regions.
	entries []entry
	// Each region in use has a slot, and the slots below used are taken. regions and counts give a
	// slot's region and its number of entries. slots maps a region to its slot plus one, or to 0 if
	// it has none.
	used    int
	counts  [maxRegions]uint8
	slots   [(maxLevel + 1) << octantBits]uint8
	regions [maxRegions]region
}

// newTable stores the entries in buffer if that is large enough.
func newTable(buffer []entry, perRegion int, ageing routing.Time) table {
	size := maxRegions * perRegion
	return table{partition: newPartition(&point{}, 0), perRegion: perRegion, ageing: float64(ageing), entries: slices.Grow(buffer, size)[:size]}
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

// rank is the square of the waypoint's metric: its distance per hop, discounted for its age
// (section 3.10). Callers compute the distance, so that this function is small enough to inline.
func (t *table) rank(e *entry, squareMetres float64, now routing.Time) float64 {
	cost := float64(e.waypoint.hops) * (t.ageing + float64(now-e.learned))
	return squareMetres / (cost * cost)
}

// offer stores an entry if its region has room, or in place of the lowest-ranked entry if that
// ranks no higher. An entry for a known waypoint can replace only that waypoint's old entry.
func (t *table) offer(e *entry, here *point, now routing.Time) {
	r := t.regionOf(&e.waypoint.at)
	if t.slots[r] == 0 {
		if t.used == maxRegions {
			return
		}
		t.regions[t.used], t.counts[t.used] = r, 0
		t.slots[r] = uint8(t.used + 1)
		t.used++
	}
	slot := int(t.slots[r]) - 1
	entries := t.inSlot(slot)
	var victim *entry
	lowest, known := math.Inf(1), false
	for i := 0; i < len(entries) && !known; i++ {
		known = entries[i].waypoint.at == e.waypoint.at
		if rank := t.rank(&entries[i], squaredDistance(here, &entries[i].waypoint.at), now); known || rank < lowest {
			victim, lowest = &entries[i], rank
		}
	}
	switch {
	case !known && len(entries) < t.perRegion:
		t.entries[slot*t.perRegion+len(entries)] = *e
		t.counts[slot]++
	case t.rank(e, squaredDistance(here, &e.waypoint.at), now) >= lowest:
		*victim = *e
	}
}

// closest returns the waypoint in the destination's region that is closest to the destination
// (section 3.7), if its distance is less than toBeat. It skips routes that begin with avoid. It
// also skips the packet's own source, which this node has just learned from the packet.
func (t *table) closest(p *packet, toBeat distanceKey, avoid hopID) (closest *entry) {
	entries := t.around(&p.target)
	for i := range entries {
		e := &entries[i]
		if d := distanceBetween(&e.waypoint.at, &p.target); d < toBeat && e.route[0] != avoid && e.waypoint.at != p.source.at {
			closest, toBeat = e, d
		}
	}
	return closest
}

// nearerWaypoint returns the entry for the same waypoint, if it has fewer hops.
func (t *table) nearerWaypoint(waypoint *nodeRef) *entry {
	entries := t.around(&waypoint.at)
	for i := range entries {
		if e := &entries[i]; e.waypoint.at == waypoint.at && e.waypoint.hops < waypoint.hops {
			return e
		}
	}
	return nil
}

// nearerCheckpoint returns the entry with the fewest hops to the same checkpoint, if it has fewer
// hops than the packet's. It searches all regions of the checkpoint's level, because a checkpoint
// can lead into any of them.
func (t *table) nearerCheckpoint(checkpoint *nodeRef) (nearest *entry) {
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
		t.counts[slot] = uint8(kept)
		if kept == 0 {
			// The last slot moves here.
			t.used--
			emptied, moved := t.regions[slot], t.regions[t.used]
			copy(t.entries[slot*t.perRegion:], t.inSlot(t.used))
			t.regions[slot], t.counts[slot] = moved, t.counts[t.used]
			t.slots[moved] = uint8(slot + 1)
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

// repartition reassigns the entries to regions if the node's own cube has changed.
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
