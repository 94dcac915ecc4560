package topology

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

type action uint8

const (
	setCoordinate action = iota
	setDestination
	setDestination3D
	switchOn
	switchOff
)

// command is a line of an ns-2 trace.
type command struct {
	at     routing.Time
	to     [3]float64
	speed  float64
	line   int32
	action action
	axis   uint8 // of setCoordinate
	timed  bool
}

var errCommand = errors.New(`write $node_(0) set X_ 1.5, or $ns_ at 2.0 "$node_(0) setdest 10 20 1.5", or start the line with #`)

// readNS2 reads an ns-2 mobility trace.
func readNS2(f file) (*draft, error) {
	if err := f.rejectColumns("an ns-2 trace"); err != nil {
		return nil, err
	}
	if err := checkCommandCount(f.text); err != nil {
		return nil, err
	}
	network := newDraft()
	var scripts [][]command
	for number, line := range textfile.Lines(f.text) {
		if scripts == nil && line[0] != '$' && !strings.Contains(strings.ToLower(line), "node_(") || strings.HasPrefix(line, "//") {
			continue // a title
		}
		code, _, _ := strings.Cut(line, "#")
		code = strings.ToLower(code)
		// Skip the tables of hop counts that setdest writes.
		if strings.Contains(code, "$god_") || strings.HasPrefix(code, "set god_") {
			continue
		}
		name, next, err := parseCommand(code)
		if err != nil {
			return nil, fmt.Errorf("line %d, %s: %w", number, excerpt(line), err)
		}
		node, err := network.node(name, number)
		if err != nil {
			return nil, err
		}
		if node == len(scripts) {
			scripts = append(scripts, nil)
		}
		next.line = int32(number)
		scripts[node] = append(scripts[node], next)
	}
	return network, network.runScripts(scripts)
}

// checkCommandCount rejects a trace that is too long, before any time is spent on parsing it.
func checkCommandCount(text string) error {
	legs := 0
	for number, line := range textfile.Lines(text) {
		if strings.Contains(line, "_(") {
			legs += 2 // a move, and the stop after it
		}
		if legs > maxLegs {
			return tooManyLegs(number)
		}
	}
	return nil
}

// parseCommand returns the name of a line's node, and the command for that node.
func parseCommand(code string) (name string, c command, err error) {
	const maxLength = 1000
	words := strings.FieldsFunc(code[:min(len(code), maxLength)], func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune(`"“”{};\`, c)
	})
	c.timed = len(words) > 3 && (words[0] == "$ns_" || words[0] == "$ns") && words[1] == "at"
	if c.timed {
		c.at, err = timeOf(words[2])
		if err != nil {
			return "", c, err
		}
		words = words[3:]
	}
	if len(words) < 3 || len(strings.TrimSpace(code)) > maxLength || strings.Count(code, `"`)%2 != 0 {
		return "", c, errCommand
	}
	digits, isNode := strings.CutPrefix(words[0], "$node_(")
	digits, isClosed := strings.CutSuffix(digits, ")")
	index, err := strconv.ParseUint(digits, 10, 63)
	if !isNode || !isClosed || err != nil {
		return "", c, errCommand
	}
	err = c.parse(words[1], words[2:])
	return strconv.FormatUint(index, 10), c, err
}

func (c *command) parse(verb string, args []string) (err error) {
	switch {
	case verb == "set" && len(args) == 2 && (args[0] == "x_" || args[0] == "y_" || args[0] == "z_"):
		c.action, c.axis = setCoordinate, args[0][0]-'x'
		c.to[c.axis], err = metresOf(args[1])
		return err
	case verb == "switch" && len(args) == 1 && args[0] == "on":
		c.action = switchOn
		return nil
	case verb == "switch" && len(args) == 1 && args[0] == "off":
		c.action = switchOff
		return nil
	case verb == "setdest" && len(args) == 3:
		c.action = setDestination
	case verb == "setdest" && len(args) == 4:
		c.action = setDestination3D
	default:
		return errCommand
	}
	last := len(args) - 1
	for axis, text := range args[:last] {
		c.to[axis], err = metresOf(text)
		if err != nil {
			return err
		}
	}
	// BonnMotion writes an infinite speed if two waypoints have the same time.
	if args[last] == "infinity" {
		c.speed = math.Inf(1)
		return nil
	}
	var ok bool
	c.speed, ok = textfile.Number(args[last])
	if !ok || c.speed < 0 {
		return fmt.Errorf("%s is not a speed: give metres per second, 0 or more", excerpt(args[last]))
	}
	return nil
}
