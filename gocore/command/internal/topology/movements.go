package topology

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// isMovements reports whether a text is BonnMotion's: lines of numbers that start at
// time 0, and are longer than a table's. With one waypoint each, only the extension tells.
func isMovements(f file) bool {
	lines, long := 0, false
	for _, line := range textfile.Lines(withoutTitle(f.text)) {
		words := strings.Fields(line[:min(len(line), 400)])
		start, ok := textfile.Number(words[0])
		if !ok || len(words) < 3 || start != 0 && f.extension != ".movements" {
			return false
		}
		long = long || len(words) >= 6
		if lines++; lines == MaxNodes {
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
		if number >= linesToTell {
			break
		}
	}
	return text
}

// readMovements reads BonnMotion's own format: a line for each node, of waypoints
// "t x y" or "t x y z". Nothing in the file says which, so only one may fit.
func readMovements(f file) (*draft, error) {
	text := withoutTitle(f.text)
	if f.columns != nil {
		return readWaypoints(text, len(f.columns)-1)
	}
	flat, flatErr := readWaypoints(text, 2)
	solid, solidErr := readWaypoints(text, 3)
	switch {
	case flatErr == nil && solidErr == nil:
		return nil, fmt.Errorf("line %d: the waypoints could be 2D or 3D: %s", flat.Nodes[0].Line, offer("t,x,y", "t,x,y,z"))
	case flatErr == nil:
		return flat, nil
	case solidErr == nil:
		return solid, nil
	case len(solid.Nodes) > len(flat.Nodes):
		return nil, solidErr
	}
	return nil, flatErr
}

// readWaypoints returns with an error what it read before it.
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
			switch distance := last.place.Distance(next.place); {
			case path == nil:
				path = Path{{From: next.place}}
			case distance == 0:
			case distance >= jumpSpeed*(next.at-last.at).Seconds():
				path, jumps = path.then(Leg{Start: next.at, From: next.place}), true
			default:
				path = path.travel(last.at, next.at, last.place, next.place)
			}
			if last, legs = next, legs+1; legs > maxLegs {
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
	at    routing.Time
	place routing.Position
}

// cutWaypoint takes the first waypoint from a line, which may be megabytes long.
func cutWaypoint(line *string, dimensions int) (waypoint, error) {
	w := waypoint{place: routing.Position{Dimensions: dimensions}}
	var err error
	if w.at, err = timeOf(cutWord(line)); err != nil {
		return w, err
	}
	for axis := range dimensions {
		if *line == "" {
			return w, errors.New("the last one is cut short: complete it, or remove it")
		}
		if w.place.Coord[axis], err = metresOf(cutWord(line)); err != nil {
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
