package topology

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// player carries out the commands of an ns-2 trace, and counts what needs a note.
type player struct {
	lastCommand, lastArrival routing.Time
	jumps, halts             bool
	unplaced, latecomers     int
}

// play gives each node the path and the switches of its commands.
func (d *draft) play(scripts [][]command) error {
	var p player
	for i, script := range scripts {
		if err := p.playNode(&d.Nodes[i], script); err != nil {
			return err
		}
	}
	d.flatten()
	d.End = max(p.lastCommand, p.lastArrival)
	if p.unplaced > 0 {
		d.note("The trace gives no first X_ or Y_ for %s, so that is 0, as in ns-3.", counted(p.unplaced, "node"))
	}
	if p.jumps {
		d.note(jumpsNote)
	}
	if p.halts {
		d.note("A node that is set to a position while it moves stops there, as in ns-3.")
	}
	if p.latecomers > 0 {
		d.note("The trace seems to bring in %s later, as SUMO's do. Since it does not switch them, they are on before and after their trips too.", counted(p.latecomers, "node"))
	}
	if p.lastCommand > 0 && p.lastArrival > p.lastCommand+p.lastCommand/10 {
		d.note("The trace starts no move after %.6g s. Nodes then stop as they arrive, the last at %.6g s.", p.lastCommand.Seconds(), p.lastArrival.Seconds())
	}
	return nil
}

func (p *player) playNode(node *Node, script []command) error {
	// Lines with no time run before the simulation does, wherever they stand.
	order := func(c command) routing.Time {
		if !c.timed && c.action == setCoordinate {
			return -1
		}
		return c.at
	}
	slices.SortStableFunc(script, func(a, b command) int { return cmp.Compare(order(a), order(b)) })
	node.Path = Path{{From: routing.At(0, 0, 0)}}
	var placed [3]bool
	moved, late := false, false
	for _, c := range script {
		p.lastCommand = max(p.lastCommand, c.at)
		switch here := node.Path.At(c.at); c.action {
		case switchOn, switchOff:
			node.turn(Switch{c.at, c.action == switchOn})
		case setCoordinate:
			p.halts = p.halts || node.Path[len(node.Path)-1].Start > c.at
			here.Coord[c.axis], placed[c.axis] = c.to[c.axis], placed[c.axis] || c.at == 0
			node.Path = node.Path.then(Leg{Start: c.at, From: here})
		default:
			to := routing.At(c.to[0], c.to[1], here.Coord[2])
			if c.action == setDestination3D {
				// BonnMotion's disaster areas have four numbers too: the last is a status.
				if to.Coord[2] = c.to[2]; !placed[2] {
					return fmt.Errorf("line %d: setdest has four numbers, but the node has no Z_: give x, y and speed, or set Z_ for x, y, z and speed", c.line)
				}
			}
			moved, late = true, late || !moved && c.at > 0 && to == here
			node.Path = p.head(node.Path, c, here, to)
		}
	}
	if !placed[0] || !placed[1] {
		p.unplaced++
	}
	if late && node.Switches == nil {
		p.latecomers++
	}
	// Where a node goes once it is off for good changes nothing.
	if last := len(node.Switches) - 1; last < 0 || node.Switches[last].On {
		p.lastArrival = max(p.lastArrival, node.Path[len(node.Path)-1].Start)
	}
	return nil
}

// head ends any move under way, and starts one from where that got to.
func (p *player) head(path Path, c command, here, to routing.Position) Path {
	distance := here.Distance(to)
	if c.speed == 0 || distance == 0 {
		return path.then(Leg{Start: c.at, From: here})
	}
	seconds := distance / c.speed
	if c.speed >= jumpSpeed || duration(min(seconds, 1)) == 0 {
		p.jumps = p.jumps || c.speed >= jumpSpeed
		return path.then(Leg{Start: c.at, From: to})
	}
	if seconds > maxSeconds {
		// It would arrive after the end of time, so it gets only a part of the way.
		for axis := range 3 {
			to.Coord[axis] = here.Coord[axis] + float64((to.Coord[axis]-here.Coord[axis])*(maxSeconds/seconds))
		}
		seconds = maxSeconds
	}
	return path.travel(c.at, c.at+duration(seconds), here, to)
}

// turn keeps the switches alternating, and no two at one time.
func (n *Node) turn(next Switch) {
	count := len(n.Switches)
	switch isOn := count%2 == 0; {
	case next.On == isOn:
	case count == 1 && n.Switches[0].At == next.At:
		n.Switches = nil
	case count > 0 && n.Switches[count-1].At == next.At:
		n.Switches = n.Switches[:count-1]
	default:
		n.Switches = append(n.Switches, next)
	}
}
