package topology

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// isBonnMotion reports whether a text is in BonnMotion's format: lines of numbers that start at time 0, and are
// longer than a table's rows. If each line has only one waypoint, the file's extension decides.
func isBonnMotion(f file) bool {
	lines, long := 0, false
	for _, line := range textfile.Lines(withoutTitle(f.text)) {
		words := strings.Fields(line[:min(len(line), 400)])
		start, ok := textfile.Number(words[0])
		if !ok || len(words) < 3 || start != 0 && f.extension != ".movements" {
			return false
		}
		long = long || len(words) >= 6
		lines++
		if lines == MaxNodes {
			break
		}
	}
	return lines > 0 && (long || f.extension == ".movements")
}

// withoutTitle blanks the first lines, for as long as they are not mostly numbers.
func withoutTitle(text string) string {
	for number, line := range textfile.Lines(text) {
		words := strings.Fields(line[:min(len(line), 400)])
		numbers := 0
		for _, word := range words {
			if _, ok := textfile.Number(word); ok {
				numbers++
			}
		}
		if 2*numbers > len(words) {
			return strings.Repeat("\n", number-1) + strings.SplitN(text, "\n", number)[number-1]
		}
		if number >= detectionLines {
			break
		}
	}
	return text
}

// readBonnMotion reads BonnMotion's own format: a line for each node, with waypoints "t x y" or "t x y z". The file
// does not say which, so it is an error if both readings are valid.
func readBonnMotion(f file) (*draft, error) {
	text := withoutTitle(f.text)
	if f.columns != nil {
		return readWaypoints(text, len(f.columns)-1)
	}
	in2D, err2D := readWaypoints(text, 2)
	in3D, err3D := readWaypoints(text, 3)
	switch {
	case err2D == nil && err3D == nil:
		return nil, fmt.Errorf("line %d: the waypoints could be 2D or 3D: %s", in2D.Nodes[0].Line, suggestColumns("t,x,y", "t,x,y,z"))
	case err2D == nil:
		return in2D, nil
	case err3D == nil:
		return in3D, nil
	case len(in3D.Nodes) > len(in2D.Nodes):
		return nil, err3D
	}
	return nil, err2D
}

// readWaypoints returns the nodes that it has read so far even if it fails.
func readWaypoints(text string, dimensions int) (*draft, error) {
	network, legs, jumps := newDraft(), 0, false
	for number, line := range textfile.Lines(text) {
		if err := network.add("", number); err != nil {
			return network, err
		}
		var path Path
		var last waypoint
		for rest := line; rest != ""; {
			next, err := cutWaypoint(&rest, dimensions)
			if err == nil && next.at < last.at {
				err = fmt.Errorf("the time %g comes after %g: put the waypoints in order", next.at.Seconds(), last.at.Seconds())
			}
			if err != nil {
				return network, fmt.Errorf("line %d, as %dD waypoints: %w", number, dimensions, err)
			}
			switch distance := last.position.Distance(next.position); {
			case path == nil:
				path = Path{{From: next.position}}
			case distance == 0:
			case distance >= jumpSpeed*(next.at-last.at).Seconds():
				path = path.withLeg(Leg{Start: next.at, From: next.position})
				jumps = true
			default:
				path = path.withMove(last.at, next.at, last.position, next.position)
			}
			last = next
			legs++
			if legs > maxLegs {
				return network, tooManyLegs(number)
			}
		}
		network.Nodes[len(network.Nodes)-1].Path = path
		network.End = max(network.End, last.at)
	}
	network.indexNames()
	if jumps {
		network.note(jumpsNote)
	}
	return network, nil
}

type waypoint struct {
	at       routing.Time
	position routing.Position
}

// cutWaypoint takes the first waypoint from a line, which may be megabytes long.
func cutWaypoint(line *string, dimensions int) (waypoint, error) {
	w := waypoint{position: routing.Position{Dimensions: dimensions}}
	var err error
	w.at, err = timeOf(cutWord(line))
	if err != nil {
		return w, err
	}
	for axis := range dimensions {
		if *line == "" {
			return w, errors.New("the last waypoint is incomplete: add its coordinates, or remove it")
		}
		w.position.Coord[axis], err = metresOf(cutWord(line))
		if err != nil {
			return w, err
		}
	}
	return w, nil
}

func cutWord(line *string) string {
	end := strings.IndexFunc(*line, unicode.IsSpace)
	if end < 0 {
		end = len(*line)
	}
	word := (*line)[:end]
	*line = strings.TrimLeftFunc((*line)[end:], unicode.IsSpace)
	return word
}
