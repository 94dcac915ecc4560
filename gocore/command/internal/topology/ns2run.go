package topology

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// interpreter executes the commands of an ns-2 trace, and records what the user should be told in a note.
type interpreter struct {
	lastCommand, lastArrival routing.Time
	jumps, halts             bool
	unplaced, lateNodes      int
}

// runScripts gives each node the path and the switches of its commands.
func (d *draft) runScripts(scripts [][]command) error {
	var p interpreter
	for i, script := range scripts {
		if err := p.runScript(&d.Nodes[i], script); err != nil {
			return err
		}
	}
	d.flatten()
	d.End = max(p.lastCommand, p.lastArrival)
	if p.unplaced > 0 {
		d.note("The trace gives no first X_ or Y_ for %s, so that is 0, as in ns-3.", countNoun(p.unplaced, "node"))
	}
	if p.jumps {
		d.note(jumpsNote)
	}
	if p.halts {
		d.note("A node that is set to a position while it moves stops there, as in ns-3.")
	}
	if p.lateNodes > 0 {
		d.note("The trace seems to bring in %s later, as SUMO's do. Since it does not switch them, they are on before and after their trips too.", countNoun(p.lateNodes, "node"))
	}
	if p.lastCommand > 0 && p.lastArrival > p.lastCommand+p.lastCommand/10 {
		d.note("The trace starts no move after %.6g s. Nodes then stop as they arrive, the last at %.6g s.", p.lastCommand.Seconds(), p.lastArrival.Seconds())
	}
	return nil
}

func (p *interpreter) runScript(node *Node, script []command) error {
	// Commands without a time run before the simulation starts, wherever they are in the file.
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
			node.addSwitch(Switch{c.at, c.action == switchOn})
		case setCoordinate:
			p.halts = p.halts || node.Path[len(node.Path)-1].Start > c.at
			here.Coord[c.axis] = c.to[c.axis]
			placed[c.axis] = placed[c.axis] || c.at == 0
			node.Path = node.Path.withLeg(Leg{Start: c.at, From: here})
		default:
			to := routing.At(c.to[0], c.to[1], here.Coord[2])
			if c.action == setDestination3D {
				to.Coord[2] = c.to[2]
				// BonnMotion's DisasterArea model also writes four numbers, but its last number is a status.
				if !placed[2] {
					return fmt.Errorf("line %d: setdest has four numbers, but the node has no Z_: give x, y and speed, or set Z_ for x, y, z and speed", c.line)
				}
			}
			late = late || !moved && c.at > 0 && to == here
			moved = true
			node.Path = p.startMove(node.Path, c, here, to)
		}
	}
	if !placed[0] || !placed[1] {
		p.unplaced++
	}
	if late && node.Switches == nil {
		p.lateNodes++
	}
	// A node that ends switched off does not extend the trace by its last move.
	if last := len(node.Switches) - 1; last < 0 || node.Switches[last].On {
		p.lastArrival = max(p.lastArrival, node.Path[len(node.Path)-1].Start)
	}
	return nil
}

// startMove ends any move in progress, and starts a new move from the position reached.
func (p *interpreter) startMove(path Path, c command, here, to routing.Position) Path {
	distance := here.Distance(to)
	if c.speed == 0 || distance == 0 {
		return path.withLeg(Leg{Start: c.at, From: here})
	}
	seconds := distance / c.speed
	if c.speed >= jumpSpeed || duration(min(seconds, 1)) == 0 {
		p.jumps = p.jumps || c.speed >= jumpSpeed
		return path.withLeg(Leg{Start: c.at, From: to})
	}
	if seconds > maxSeconds {
		// The node would arrive after maxSeconds, so the move is shortened.
		for axis := range 3 {
			to.Coord[axis] = here.Coord[axis] + float64((to.Coord[axis]-here.Coord[axis])*(maxSeconds/seconds))
		}
		seconds = maxSeconds
	}
	return path.withMove(c.at, c.at+duration(seconds), here, to)
}

// addSwitch adds a switch, so that the switches alternate and no two have the same time.
func (n *Node) addSwitch(next Switch) {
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
